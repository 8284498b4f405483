// What is known of each command on each content id.
import { sha256 } from '../system/hash';
import { readState } from '../system/layout';
import { spelling } from './folder';
import { gatesPath, isRunning, type Job, readJob } from './job';
import type { Gate, GateResult } from './types';

export type Outcome = Omit<GateResult, 'name' | 'kind' | 'command'>;

/** One run of one command. */
export interface Attempt {
  job: string;
  /** The content ids when it began and when it ended. */
  before: string;
  after: string;
  /** The same for two runs that failed in the same way. */
  signature?: string;
  /** What was installed when it ended. */
  environment?: string;
  outcome: Outcome;
}

/** Gates with the same command and server share their receipts, whatever they are called. */
export const keyOf = ({ command, server }: Gate): string =>
  sha256(JSON.stringify([spelling(command), server?.command, server?.url])).slice(0, 16);

export const receiptsFile = (gate: Gate): string => `receipts/${keyOf(gate)}.json`;

/** Newest first. */
export function attemptsOf(root: string, gate: Gate): Attempt[] {
  const attempts = readState<Attempt[]>(gatesPath(root, receiptsFile(gate)));
  return Array.isArray(attempts) ? attempts : [];
}

export const resultOf = ({ name, kind, command }: Gate, outcome: Outcome): GateResult => ({
  name,
  kind,
  command,
  ...outcome,
});

export function recordedOutcome(attempts: Attempt[], content: string): Outcome {
  const exact = attempts.find(({ before, after }) => before === content && after === content);
  const disturbed = attempts.slice(0, 1).find(({ before, after }) => before === content || after === content);
  const passed = attempts.find(({ outcome }) => outcome.status === 'passed');
  return (exact ?? disturbed)?.outcome ?? { status: 'unrun', passed_on: passed?.after };
}

/** For a gate that the job has yet to finish. `at` is absent while it waits its turn. */
export function pendingOutcome(job: Job, gate: Gate): Outcome | undefined {
  const key = keyOf(gate);
  const isPending = !job.done.includes(key) && job.gates.some((other) => keyOf(other) === key);
  return isPending ? { status: 'running', at: job.active[key] } : undefined;
}

/** What is known of each gate on this content. It runs nothing and writes nothing. */
export function gateResults(root: string, gates: Gate[], content: string): GateResult[] {
  const job = readJob(root);
  const live = job?.content === content && isRunning(job) ? job : undefined;
  return gates.map((gate) =>
    resultOf(gate, (live && pendingOutcome(live, gate)) ?? recordedOutcome(attemptsOf(root, gate), content)),
  );
}
