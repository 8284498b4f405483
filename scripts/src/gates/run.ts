// Asks for gates to be run and waits for them. Every decision is taken under one lock, from what is on disk.
import { setTimeout as sleep } from 'node:timers/promises';
import { HOUR, nowIso, SECOND } from '../system/clock';
import { type Bookkeeping, hashWorkingContent } from '../system/content';
import { badInput, outsideFailure } from '../system/errors';
import { readState } from '../system/layout';
import { withLock } from '../system/lock';
import { isAlive } from '../system/platform';
import { stampEnvironment } from './environment';
import { countRepeat } from './history';
import { endJob, isRunning, type Job, jobPath, readJob } from './job';
import { giveUpIfLost, launchJob } from './launch';
import { saveJson, withFolder } from './local';
import { madeByGates } from './made';
import { isLate } from './order';
import { type Attempt, attemptsOf, keyOf, type Outcome, pendingOutcome, recordedOutcome, resultOf } from './receipts';
import type { Gate, GateResult } from './types';

export interface GateRequest {
  root: string;
  gates: Gate[];
  bookkeeping: Bookkeeping;
  fresh?: boolean;
  /** The gates before any work: they leave the tree as they found it. */
  isBaseline?: boolean;
  /** Undefined waits to the end. */
  waitSeconds?: number;
  /** Called several times a second while the call waits, and once with the results that it returns. */
  onProgress?: (results: GateResult[]) => void;
}

export interface GateRun {
  content: string;
  results: GateResult[];
  running: boolean;
}

/** The commands whose results were asked for and not yet handed over, by key. */
type Awaited = Record<string, { job: string; fresh: boolean }>;

/** One call to `runGates`. `joined` has the job on which it has waited for each command. */
type Call = GateRequest & { began: string; joined: Map<string, string> };

const AWAITED_FILE = 'awaited.json';
const POLL_MS = 50;
const MOST_JOBS = 20;
/** After this a failure is tried again: it may have been a service that was down. */
const FAILURE_STANDS = 4 * HOUR;

/** Whether running the gate again could only fail in the same way. */
function stands(call: Call, gate: Gate, { outcome, environment }: Attempt): boolean {
  // What has no origin is a set-up command, whose failures are the network's as a rule.
  if (!gate.origin) return false;
  const mustGoOn = outcome.cut_short && (call.isBaseline || gate.began_red);
  const isRecent = Date.now() - Date.parse(outcome.at ?? '') < FAILURE_STANDS;
  return (
    outcome.status === 'failed' &&
    !outcome.cannot_run &&
    !mustGoOn &&
    isRecent &&
    environment === stampEnvironment(call.root, gate)
  );
}

/** The gate's outcome if it need not be run: one that this call came to collect, or an earlier one. */
function settledOutcome(call: Call, gate: Gate, content: string, awaited: Awaited, job?: Job): Outcome | undefined {
  const key = keyOf(gate);
  const attempts = attemptsOf(call.root, gate);
  const recorded = recordedOutcome(attempts, content);
  const [last] = attempts;
  if (last) {
    const isCurrent = last.after === content || (last.job === job?.id && job.content === content);
    const wasAwaited = awaited[key]?.job === last.job && (awaited[key].fresh || !call.fresh) && isCurrent;
    const wasWatched = call.joined.get(key) === last.job || (last.outcome.at ?? '') > call.began;
    // A pass speaks only for its own content; a failure is worth hearing of either way.
    if (wasAwaited || wasWatched) return last.outcome.status === 'passed' ? recorded : last.outcome;
  }
  const exact = attempts.find(({ before, after }) => before === content && after === content);
  const isKnown = recorded.status === 'passed' || (exact && stands(call, gate, exact));
  return isKnown && !call.fresh ? { ...recorded, reused: true } : undefined;
}

/** Each gate's outcome; undefined for one that has yet to be given to a runner. */
function outcomesOf(call: Call, content: string, awaited: Awaited, job?: Job, live?: Job): (Outcome | undefined)[] {
  const outcomes = call.gates.map(
    (gate) => (live && pendingOutcome(live, gate)) ?? settledOutcome(call, gate, content, awaited, job),
  );
  const localFailure = call.gates.some(
    (gate, i) => !isLate(gate) && !['passed', 'running', undefined].includes(outcomes[i]?.status),
  );
  return call.gates.map(
    (gate, i) => outcomes[i] ?? (localFailure && isLate(gate) ? { status: 'unrun', held_back: true } : undefined),
  );
}

/** One gate for each command. A local one stands for the rest, since those can be held back. */
function distinct(gates: Gate[]): Gate[] {
  const chosen = new Map<string, Gate>();
  for (const gate of gates) {
    const other = chosen.get(keyOf(gate));
    if (!other || (isLate(other) && !isLate(gate))) chosen.set(keyOf(gate), gate);
  }
  return [...chosen.values()];
}

const readAwaited = (root: string): Awaited => readState<Awaited>(jobPath(root, AWAITED_FILE)) ?? {};

const resultsOf = (gates: Gate[], outcomes: (Outcome | undefined)[]): GateResult[] =>
  gates.map((gate, i) => resultOf(gate, outcomes[i] ?? { status: 'running' }));

/** Hands over the results if all are in; otherwise sees that a runner is at work, and returns its job. */
function advance(call: Call): GateRun & { job?: Job } {
  const { root, gates, isBaseline, fresh = false } = call;
  const bookkeeping = { ...call.bookkeeping, ...madeByGates(root) };
  const content = hashWorkingContent(root, bookkeeping);
  const job = readLatestJob(root);
  // Callers that differ on what is bookkeeping have different ids for the same files.
  const sameBookkeeping = JSON.stringify(job?.bookkeeping) === JSON.stringify(bookkeeping);
  const lost =
    job && giveUpIfLost(root, job, sameBookkeeping || job.ended ? content : hashWorkingContent(root, job.bookkeeping));
  let live = job && !lost && !job.ended ? job : undefined;
  const awaited = readAwaited(root);
  const outcomes = outcomesOf(call, content, awaited, job, live);
  const due = distinct(gates.filter((_, i) => !outcomes[i]));
  if (!live && due.length > 0)
    live = launchJob(root, { gates: due, bookkeeping, content, isBaseline, restarts: lost ? job.restarts + 1 : 0 });

  const results = resultsOf(gates, outcomes);
  // A baseline is not over until its runner has tidied up.
  const running = results.some(({ status }) => status === 'running') || Boolean(live?.isBaseline);
  for (const gate of gates) {
    const key = keyOf(gate);
    if (!running) delete awaited[key];
    else if (live && pendingOutcome(live, gate)) {
      awaited[key] = { job: live.id, fresh: fresh || (awaited[key]?.job === live.id && awaited[key].fresh) };
      call.joined.set(key, live.id);
    }
  }
  saveJson(jobPath(root, AWAITED_FILE), awaited);
  const stale = distinct(gates.filter((_, i) => results[i]?.reused && results[i].status === 'failed'));
  if (!running && !call.isBaseline) for (const gate of stale) countRepeat(root, gate, content);
  return { content, results, running, job: running ? live : undefined };
}

/** A runner that is found dead may have finished since its job was read. */
function readLatestJob(root: string): Job | undefined {
  const job = readJob(root);
  return job && !job.ended && !isAlive(job.runner) ? readJob(root) : job;
}

/** Waits until the job ends, or has done all that this call wants, or the time is up. */
async function watch(call: Call, watched: Job, deadline: number): Promise<void> {
  while (performance.now() < deadline) {
    await sleep(POLL_MS);
    const job = readJob(call.root);
    if (job?.id !== watched.id || !isRunning(job)) return;
    const results = resultsOf(call.gates, outcomesOf(call, job.content, readAwaited(call.root), job, job));
    if (!job.isBaseline && !results.some(({ status }) => status === 'running')) return;
    call.onProgress?.(results);
  }
}

export async function runGates(request: GateRequest): Promise<GateRun> {
  if (process.env.ELVES_GATE_ROOT === request.root)
    throw badInput('A gate cannot run the gates: it would wait for itself.', "Name the project's own command instead.");
  const call: Call = { ...request, began: nowIso(), joined: new Map() };
  const deadline = performance.now() + (request.waitSeconds ?? Number.POSITIVE_INFINITY) * SECOND;
  for (let jobs = 0; jobs < MOST_JOBS; jobs++) {
    const { job, ...run } = await withLock(withFolder(jobPath(call.root, 'lock')), () => advance(call));
    if (!job || performance.now() >= deadline) {
      call.onProgress?.(run.results);
      return run;
    }
    await watch(call, job, deadline);
  }
  throw outsideFailure(
    'The gates keep having to start again.',
    'See that no gate deletes .elves/, then: elves gates run',
  );
}

export function gatesRunning(root: string): boolean {
  const job = readJob(root);
  return job !== undefined && isRunning(job);
}

/** Ends the runner and all that it started. Receipts already earned stay. */
export function stopGates(root: string): void {
  const job = readJob(root);
  if (job) endJob(root, job);
}
