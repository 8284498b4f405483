// Adds a run to a command's receipts, and works out what only the earlier runs can tell.
import { shortId } from '../system/hash';
import { saveState } from './job';
import { dropLog } from './logs';
import { type Attempt, attemptsOf, type Outcome, receiptsFile } from './receipts';
import type { Gate } from './types';

const KEPT_ATTEMPTS = 40;
const KEPT_LOGS = 5;

function signatureOf({ status, fingerprint, timed_out }: Outcome): string | undefined {
  if (status !== 'failed') return undefined;
  if (timed_out) return 'timed out';
  return shortId((fingerprint?.marks ?? '').split(' ').toSorted().join());
}

/** Installing what was missing is not a flake. */
function isFlaky(runs: Attempt[], { after: content, environment }: Attempt): boolean {
  const outcomes = runs
    .filter((run) => run.before === content && run.after === content && run.environment === environment)
    .map((run) => run.outcome);
  const failed = outcomes.some((run) => run.status === 'failed' && !run.cannot_run);
  return outcomes.some((run) => run.flaky) || (failed && outcomes.some((run) => run.status === 'passed'));
}

export function recordAttempt(root: string, gate: Gate, attempt: Attempt): void {
  const earlier = attemptsOf(root, gate);
  const signature = signatureOf(attempt.outcome);
  const outcome = { ...attempt.outcome };
  if (signature) outcome.repeats = 1 + (earlier[0]?.signature === signature ? (earlier[0].outcome.repeats ?? 0) : 0);
  if (outcome.status !== 'changed' && isFlaky([attempt, ...earlier], attempt)) outcome.flaky = true;
  const [recent, older] = [earlier.slice(0, KEPT_LOGS - 1), earlier.slice(KEPT_LOGS - 1)];
  for (const { outcome: old } of older) {
    if (old.log) dropLog(old.log);
    delete old.log;
  }
  // A failure is large, and of no use without its log. It goes with any pass that it came after on the same content.
  const spoilt = new Set(older.filter((run) => run.outcome.status !== 'passed').map((run) => run.after));
  const kept = [{ ...attempt, signature, outcome }, ...recent, ...older.filter((run) => !spoilt.has(run.after))];
  saveState(root, receiptsFile(gate), kept.slice(0, KEPT_ATTEMPTS));
}

/** Asking again after a failure, with nothing changed, is going round in circles as much as failing again is. */
export function countRepeat(root: string, gate: Gate, content: string): void {
  const attempts = attemptsOf(root, gate);
  const outcome = attempts.find(({ before, after }) => before === content && after === content)?.outcome;
  if (!outcome?.repeats) return;
  outcome.repeats++;
  saveState(root, receiptsFile(gate), attempts);
}
