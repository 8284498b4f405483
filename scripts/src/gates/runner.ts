// The detached runner's work: the gates of one job, turn by turn.
import fs from 'node:fs';
import path from 'node:path';
import { nowIso, SECOND } from '../system/clock';
import { withLock } from '../system/lock';
import { markProcess } from '../system/platform';
import { type Aftermath, learnChanges, settleChanges } from './changes';
import { stampEnvironment } from './environment';
import { type Execution, execute } from './execute';
import { recordAttempt } from './history';
import { type Job, jobPath, readJob, saveJob } from './job';
import { keepLog } from './logs';
import { madeByGates } from './made';
import { isLate, turnsOf } from './order';
import { type Attempt, attemptsOf, keyOf, type Outcome } from './receipts';
import { removeFiles } from './restore';
import { findCovers } from './scripts';
import type { Gate } from './types';

interface Work {
  root: string;
  job: Job;
  attempts: Map<Gate, Attempt>;
  /** What the gates of a baseline made, to be removed at its end: a later gate may need it. */
  made: string[];
}

/** In a sandbox no signal may reach the runner, so it ends itself once its job is called off or replaced. */
function leaveIfUnwanted({ root, job }: Work): void {
  const stored = readJob(root);
  if (stored?.id !== job.id || (stored.ended && !job.ended)) process.exit(1);
}

function update(work: Work, change: Partial<Job>): void {
  leaveIfUnwanted(work);
  saveJob(work.root, Object.assign(work.job, change));
}

async function executeAll(work: Work, gates: Gate[]): Promise<Execution[]> {
  const { root, job } = work;
  const onStart = (gate: Gate, pid: number): void =>
    update(work, { groups: [...job.groups, markProcess(pid)], active: { [keyOf(gate)]: nowIso(), ...job.active } });
  const setting = { root, job: job.id, isBaseline: job.isBaseline, onStart };
  const executions = await Promise.all(gates.map((gate) => execute(setting, gate)));
  update(work, { groups: [] });
  return executions;
}

function record(
  work: Work,
  gate: Gate,
  { before, after }: Pick<Aftermath, 'before' | 'after'>,
  outcome: Outcome,
): void {
  const attempt = { job: work.job.id, before, after, outcome, environment: stampEnvironment(work.root, gate) };
  recordAttempt(work.root, gate, attempt);
  work.attempts.set(gate, attempt);
}

async function runTurn(work: Work, gates: Gate[]): Promise<void> {
  const { root, job } = work;
  const since = Date.now();
  let executions = await executeAll(work, gates);
  const runAgain = async (): Promise<void> => {
    executions = await executeAll(work, gates);
  };
  const { made, fits } = job.isBaseline ? await learnChanges(root, job, runAgain) : { made: [], fits: true };
  work.made.push(...made);
  const aftermath = settleChanges(root, job, since);
  const named = made.length > 0 && made.slice(0, 20);
  const files = {
    ...aftermath.files,
    ...(named && (fits ? { made_files: named } : { changed_files: named, untracked_files: named })),
  };
  // A gate that cleans ignored files takes the receipts of those before it.
  for (const [gate, attempt] of work.attempts)
    if (attemptsOf(root, gate).length === 0) recordAttempt(root, gate, attempt);
  for (const { gate, outcome, problems } of executions) {
    const status = outcome.exit_code !== 0 ? 'failed' : aftermath.isClean && fits ? 'passed' : 'changed';
    record(work, gate, aftermath, { status, ...outcome, ...files, log: keepLog(root, outcome.log ?? '', problems) });
  }
  update(work, { content: aftermath.after, done: [...job.done, ...gates.map(keyOf)] });
}

/** The gates that the scripts of this turn run too. They have passed with it, or else are run by themselves. */
async function settleCovered(work: Work, turn: Gate[], covers: Map<Gate, Gate>): Promise<void> {
  for (const gate of work.job.gates) {
    const cover = turn.find((other) => other === covers.get(gate));
    const attempt = cover && work.attempts.get(cover);
    if (!cover || !attempt) continue;
    const { status, at } = attempt.outcome;
    if (status === 'passed') {
      record(work, gate, attempt, { status, at, seconds: 0, exit_code: 0, within: cover.name });
      update(work, { done: [...work.job.done, keyOf(gate)] });
    } else await runTurn(work, [gate]);
  }
}

export async function runJob(root: string, id: string): Promise<void> {
  // The caller holds the lock until it has written the job, with this process's id in it.
  const job = await withLock(jobPath(root, 'lock'), () => readJob(root));
  if (job?.id !== id) return;
  const absent = job.isBaseline
    ? Object.keys(madeByGates(root)).filter((file) => !fs.existsSync(path.join(root, file)))
    : [];
  const work: Work = { root, job, attempts: new Map(), made: absent };
  setInterval(() => leaveIfUnwanted(work), SECOND).unref();
  const covers = findCovers(root, job.gates);
  for (const turn of turnsOf(job.gates.filter((gate) => !covers.has(gate)))) {
    const localFailure = [...work.attempts].some(([gate, { outcome }]) => !isLate(gate) && outcome.status !== 'passed');
    if (turn.some(isLate) && localFailure) break;
    await runTurn(work, turn);
    await settleCovered(work, turn, covers);
  }
  removeFiles(root, work.made);
  update(work, { ended: true });
}
