// The detached runner's work: the gates of one job, turn by turn.
import path from 'node:path';
import { nowIso, SECOND } from '../system/clock';
import { hashWorkingContent } from '../system/content';
import { withLock } from '../system/lock';
import { markOf } from '../system/process';
import { runShell, type ShellOptions } from '../system/shell';
import { slug } from '../system/strings';
import { diffBetween } from './changes';
import { recordAttempt } from './history';
import { type Job, readJob, saveJob, writableGatesPath } from './job';
import { isLate, turnsOf } from './order';
import { readOutput } from './output/read';
import { keyOf, type Outcome } from './receipts';
import { runWithServer } from './server';
import type { Gate } from './types';

/** Saves the job's progress. If `.elves/` was lost and another job has taken this one's place, the runner ends. */
function update(root: string, job: Job, change: Partial<Job>): void {
  if ((readJob(root)?.id ?? job.id) !== job.id) process.exit(1);
  saveJob(root, Object.assign(job, change));
}

const gateEnv = (root: string): NodeJS.ProcessEnv => ({
  // Plans name the project's own tools bare, as in `tsc --noEmit`.
  PATH: [process.env.PATH, path.join(root, 'node_modules', '.bin')].filter(Boolean).join(path.delimiter),
  PYTHONDONTWRITEBYTECODE: '1',
  ELVES_GATE_ROOT: root,
});

async function runGate(root: string, job: Job, gate: Gate, before: string): Promise<Outcome> {
  const key = keyOf(gate);
  const at = nowIso();
  const began = performance.now();
  const log = writableGatesPath(
    root,
    'logs',
    `${slug(gate.name).slice(0, 30) || 'gate'}-${job.id}-${key.slice(0, 6)}.log`,
  );
  const groups: number[] = [];
  const options: ShellOptions = {
    cwd: root,
    env: gateEnv(root),
    timeoutMs: gate.timeout_seconds * SECOND,
    log,
    onStart(pid) {
      groups.push(pid);
      update(root, job, { groups: [...job.groups, markOf(pid)], active: { ...job.active, [key]: at } });
    },
  };
  const { code, timedOut } = await (gate.server
    ? runWithServer(gate.command, gate.server, options)
    : runShell(gate.command, options));
  const seconds = Math.round((performance.now() - began) / 100) / 10;
  const after = hashWorkingContent(root, job.bookkeeping);
  update(root, job, { content: after, groups: job.groups.filter(({ pid }) => !groups.includes(pid)) });
  const outcome: Outcome = {
    status: code !== 0 ? 'failed' : after === before ? 'passed' : 'changed',
    at,
    seconds,
    log,
    exit_code: code,
    timed_out: timedOut || undefined,
    ...diffBetween(root, before, after),
    ...(await readOutput({ root, log, gate, since: Date.parse(at), failed: code !== 0 })),
  };
  recordAttempt(root, gate, { job: job.id, before, after, outcome });
  update(root, job, { done: [...job.done, key] });
  return outcome;
}

export async function runJob(root: string, id: string): Promise<void> {
  // The caller holds the lock until it has written the job, with this process's id in it.
  const job = await withLock(writableGatesPath(root, 'lock'), () => readJob(root));
  if (job?.id !== id) return;
  let localFailure = false;
  for (const turn of turnsOf(job.gates)) {
    const late = turn.some(isLate);
    if (late && localFailure) break;
    const before = job.content;
    const outcomes = await Promise.all(turn.map((gate) => runGate(root, job, gate, before)));
    localFailure ||= !late && outcomes.some(({ status }) => status !== 'passed');
  }
  update(root, job, { ended: true });
}
