import type { Batch, PhaseName } from '../../schemas/batch';
import type { Session } from '../../schemas/session';
import { MINUTE, nowIso, SECOND } from '../../system/clock';

const RESERVE = 30 * MINUTE;

/** Notes the moment at which a batch moved on, so that time per phase is measured and never reported. */
export function enterPhase(batch: Batch | undefined, name: PhaseName): void {
  if (batch && batch.phases.at(-1)?.name !== name) batch.phases.push({ name, at: nowIso() });
}

/** Milliseconds in each phase so far. */
export function phaseTimes({ phases }: Batch, now: number): Map<PhaseName, number> {
  const times = new Map<PhaseName, number>();
  for (const [i, { name, at }] of phases.entries()) {
    const next = phases[i + 1];
    if (name !== 'ended') times.set(name, (times.get(name) ?? 0) + (next ? Date.parse(next.at) : now) - Date.parse(at));
  }
  return times;
}

export const workingTime = (batch: Batch, now: number): number =>
  [...phaseTimes(batch, now)].reduce((sum, [name, time]) => (name === 'waiting' ? sum : sum + time), 0);

/** How long each proved batch of a run took, in seconds. */
export const batchSeconds = (session: Session): number[] =>
  session.batches
    .filter(({ proof, done_with: leader }) => proof && !leader)
    .map((batch) => Math.round(workingTime(batch, 0) / SECOND));

/** The median of this run's batches. Earlier runs make up the number until it has three of its own. */
export function expectedBatchTime(session: Session): number {
  const own = batchSeconds(session);
  const earlier =
    own.length === 0
      ? session.earlier_batch_seconds
      : session.earlier_batch_seconds.slice(0, Math.max(0, 3 - own.length));
  const times = [...own, ...earlier].sort((a, b) => a - b);
  return (times[Math.floor(times.length / 2)] ?? 0) * SECOND;
}

export const timeLeft = ({ deadline }: Session, now: number): number =>
  deadline ? Date.parse(deadline) - now : Number.POSITIVE_INFINITY;

/** Time for new work: what is left, less a reserve for ending well. */
export function timeForWork(session: Session, now: number): number {
  const budget = timeLeft(session, Date.parse(session.budget_from));
  return timeLeft(session, now) - Math.min(RESERVE, budget / 10);
}

export const batchFits = (session: Session, now: number): boolean =>
  timeForWork(session, now) > expectedBatchTime(session);

/** Its gates have been asked for, so the agent has held the work to be done at least once. */
export const wasSubmitted = ({ phases }: Batch): boolean => phases.some(({ name }) => name === 'validate');
