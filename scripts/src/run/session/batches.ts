// Which batch is meant, and which may start.

import type { Batch } from '../../schemas/batch';
import type { Session } from '../../schemas/session';
import { badInput, refusal } from '../../system/errors';
import { listSome, oneLine, shorten } from '../../system/strings';
import { isAt, isAway } from './lane-stage';

export const MAX_ATTEMPTS = 3;

/** Commands take a batch's position, so where the plan numbers it otherwise, the plan's name stands beside that. */
export const nameInPlan = ({ id, label, name, scope: { heading = label } }: Batch): string =>
  shorten(oneLine(label === String(id) || name.startsWith(heading) ? name : `${heading}: ${name}`), 80);

export const titleOf = (batch: Batch): string => `Batch ${batch.id} (${nameInPlan(batch)})`;

/** The batch being worked on in this worktree. */
export const currentBatch = (session: Session, lane?: number): Batch | undefined =>
  session.batches.find((batch) =>
    lane ? batch.id === lane && isAt(batch, 'working') : batch.status === 'in_progress' && !isAway(batch),
  );

/** A batch by its id or, failing that, by the plan's name for it: "2A" or "Phase 2A". */
export function batchNamed(session: Session, name: string | number): Batch {
  const word = String(name).trim().toLowerCase();
  const batch =
    session.batches.find(({ id }) => String(id) === word) ??
    session.batches.find(({ label }) => label.toLowerCase() === word) ??
    session.batches.find(({ scope }) => scope.heading?.toLowerCase() === word);
  if (batch) return batch;
  const known = session.batches.map(({ id, label }) => (label === String(id) ? label : `${id} (${label})`));
  throw badInput(`There is no batch "${name}". The run has ${listSome(known, 12)}.`);
}

export const isDone = ({ status }: Batch): boolean => status === 'complete' || status === 'skipped';

export const unmetNeeds = (session: Session, batch: Batch): Batch[] =>
  batch.depends_on.flatMap((id) => session.batches[id - 1] ?? []).filter((other) => !isDone(other));

/** The open batch that this one is being done together with. */
export const leaderOf = (session: Session, { id }: Batch): Batch | undefined =>
  session.batches.find(({ status, together }) => status === 'in_progress' && together.includes(id));

export const startableBatches = (session: Session): Batch[] =>
  session.batches.filter(
    (batch) => batch.status === 'pending' && unmetNeeds(session, batch).length === 0 && !leaderOf(session, batch),
  );

/** Batches that wait for a blocked one only because they come after it in the plan. */
export const strandedByOrder = (session: Session): Batch[] =>
  session.batches.filter(
    (batch) =>
      batch.status === 'pending' &&
      !batch.depends_stated &&
      unmetNeeds(session, batch).some(({ status }) => status === 'blocked'),
  );

/** Batches that were done together count as one. */
export const provedCount = (session: Session): number =>
  session.batches.filter(({ proof, done_with: leader }) => proof && !leader).length;

/** The batch that was completed last, which is not the highest where work went round a blocked one. */
export const lastCompleted = (session: Session): Batch | undefined =>
  session.batches
    .filter(({ proof, done_with: leader }) => proof && !leader)
    .sort((a, b) => String(a.completed_at).localeCompare(String(b.completed_at)))
    .at(-1);

/** How far the work has come: of batches that were done together, the last. Zero before the first. */
export function lastCompletedId(session: Session): number {
  const last = lastCompleted(session);
  return last?.together.at(-1) ?? last?.id ?? 0;
}

/** Why a batch that is not done was left. */
export function whyLeft(session: Session, batch: Batch): string {
  if (batch.status === 'blocked') return `blocked: ${batch.reason}`;
  if (batch.status === 'in_progress') return 'in progress';
  const leader = leaderOf(session, batch);
  if (leader) return `in progress, together with batch ${leader.id}`;
  const needs = unmetNeeds(session, batch).map(({ id }) => String(id));
  return needs.length > 0
    ? `not started: it needs batch ${listSome(needs)}`
    : `not started${session.outcome ? ' before the run ended' : ''}`;
}

/** Puts the batches in a new order. Ids are positions, so whatever names a batch by its old id follows it. */
export function renumber(session: Session, batches: Batch[]): void {
  const ids = new Map(batches.map(({ id }, i) => [id, i + 1]));
  const follow = (old: number[] = []): number[] => old.flatMap((id) => ids.get(id) ?? []);
  for (const [i, batch] of batches.entries()) {
    batch.id = i + 1;
    batch.depends_on = follow(batch.depends_on);
    batch.together = follow(batch.together);
    batch.done_with &&= ids.get(batch.done_with);
    batch.takes_out &&= ids.get(batch.takes_out);
  }
  for (const revision of session.revisions)
    for (const key of ['added', 'retried', 'dropped'] as const) revision[key] = follow(revision[key]);
  const { notes, events, waivers, flakes, review_comments: comments } = session;
  for (const record of [notes, events, waivers, flakes, comments].flat())
    record.batch = ids.get(record.batch ?? 0) ?? null;
  session.batches = batches;
}

export function requireCurrent(session: Session, lane?: number): Batch {
  const batch = currentBatch(session, lane);
  if (!batch)
    throw refusal('That needs a batch', [
      { id: 'batch', message: 'no batch is in progress', fix: 'elves batch start' },
    ]);
  return batch;
}

/** Whether it is the rest of a split batch whose earlier part has been begun. */
export const continuesSplit = ({ batches }: Session, { id, plan_position: position }: Batch): boolean =>
  position !== null &&
  batches.some(
    (other) => other.plan_position === position && other.id < id && (other.proof || other.status === 'in_progress'),
  );

/** An item of a list or a row of a table, which the plan explains elsewhere if at all. */
export const isOneLine = ({ source }: Batch['scope']): boolean => /:(\d+)-\1$/.test(source ?? '');
