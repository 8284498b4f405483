// Batches that are done under one contract and one review. The first is in progress, and the others wait on it. Pure.
import type { Batch } from '../../schemas/batch';
import type { Session } from '../../schemas/session';
import { isDone } from './batches';

const MOST_SMALL_ONES = 6;

export const companionsOf = ({ batches }: Session, { together }: Batch): Batch[] =>
  together.flatMap((id) => batches[id - 1] ?? []);

/** The batch as if the plan had given it the tasks and files of those that are done with it. */
export function withCompanions(session: Session, batch: Batch): Batch {
  const scopes = [batch, ...companionsOf(session, batch)].map(({ scope }) => scope);
  const files = [...new Set(scopes.flatMap((scope) => scope.files))];
  return { ...batch, scope: { ...batch.scope, files, tasks: scopes.flatMap((scope) => scope.tasks) } };
}

/** Whether the batch needs nothing but what is done, or is in the group. */
export const canJoin = (session: Session, group: Batch[], batch: Batch): boolean =>
  batch.status === 'pending' &&
  !session.batches.some(
    (other) => other !== group[0] && other.status === 'in_progress' && other.together.includes(batch.id),
  ) &&
  batch.depends_on.flatMap((id) => session.batches[id - 1] ?? []).every((need) => isDone(need) || group.includes(need));

/** The batches that follow a group, for as long as each can join it and is wanted. */
function followers(session: Session, group: Batch[], isWanted: (next: Batch, sofar: Batch[]) => boolean): Batch[] {
  const all = [...group];
  for (const next of session.batches.slice(group.at(-1)?.id).filter((batch) => !isDone(batch))) {
    if (!isWanted(next, all) || !canJoin(session, all, next)) break;
    all.push(next);
  }
  return all.slice(group.length);
}

/** Such as "Task 4: Commit", which asks only for what the run does anyway. */
const asksNothing = ({ scope }: Batch): boolean =>
  Boolean(scope.verifies_only) && scope.tasks.length + scope.criteria.length + scope.checks.length === 0;

/** A batch that the plan says leaves the build red can be proved only with those that make it green. */
export const neededCompanions = (session: Session, group: Batch[]): Batch[] =>
  followers(session, group, (next, sofar) => Boolean(sofar.at(-1)?.scope.leaves_red) || asksNothing(next));

/** Small batches in a row, for which a contract and a review each would cost more than the work. */
export const smallFollowers = (session: Session, batch: Batch): Batch[] =>
  batch.scope.small && batch.together.length === 0
    ? followers(session, [batch], (next, sofar) => Boolean(next.scope.small) && sofar.length < MOST_SMALL_ONES)
    : [];
