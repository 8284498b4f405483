// Matches the batches of an edited plan with those of the run, and brings the run's into line.
import type { Batch } from '../../schemas/batch';
import type { Session } from '../../schemas/session';
import { refusal } from '../../system/errors';
import { renumber, titleOf } from '../session/batches';
import { refreshCriteria } from '../session/criteria';
import type { PlannedBatch } from '../session/plan-batches';

export interface PlanChanges {
  added: string[];
  dropped: string[];
}

export const itemsOf = (parts: Pick<Batch, 'scope'>[]): string[] =>
  parts.flatMap(({ scope }) => [...scope.tasks, ...scope.criteria, ...scope.checks]);

/** Each planned batch with the session's batches (several after a split) that it was: by name, or else by label. */
function pairUp(batches: Batch[], planned: PlannedBatch[]): Batch[][] {
  const free = new Map<number, Batch[]>();
  for (const batch of batches)
    if (batch.plan_position !== null) free.set(batch.plan_position, [...(free.get(batch.plan_position) ?? []), batch]);
  const take = (matches: (first: Batch) => boolean): Batch[] | undefined => {
    const found = [...free].find(([, [first]]) => first && matches(first));
    free.delete(found?.[0] ?? 0);
    return found?.[1];
  };
  const byName = planned.map(({ name }) => take((first) => first.name === name));
  const isRenamed = (first: Batch, next: PlannedBatch): boolean =>
    first.label === next.label &&
    (first.status === 'in_progress' || itemsOf([first]).some((item) => itemsOf([next]).includes(item)));
  return planned.map((next, i) => byName[i] ?? take((first) => isRenamed(first, next)) ?? []);
}

/** A tick by hand is no proof, so a batch that is new to the run is to do whatever its boxes say. */
function newBatch(next: PlannedBatch, n: number): Batch {
  return { ...next, id: -n, status: next.status === 'skipped' ? 'skipped' : 'pending', ticked: false } as Batch;
}

function revise(parts: Batch[], next: PlannedBatch, changes: PlanChanges): Batch[] {
  const [first, last] = [parts[0] as Batch, parts.at(-1) as Batch];
  const [before, after] = [itemsOf(parts), itemsOf([next])];
  const added = after.filter((item) => !before.includes(item));
  changes.added.push(...added.map((item) => `${next.name}: ${item}`));
  changes.dropped.push(...before.filter((item) => !after.includes(item)).map((item) => `${next.name}: ${item}`));
  for (const part of parts) part.plan_position = next.id;
  Object.assign(first, { name: next.name, label: next.label, depends_stated: next.depends_stated });
  if (next.status === 'skipped')
    for (const part of parts)
      if (part.status === 'pending') Object.assign(part, { status: 'skipped', reason: next.reason });
  const earlier = itemsOf(parts.slice(0, -1));
  if (last.status !== 'complete') {
    last.scope = { ...next.scope, tasks: next.scope.tasks.filter((task) => !earlier.includes(task)) };
    refreshCriteria(last);
    return parts;
  }
  if (added.length === 0) return parts;
  // What is added to a finished batch becomes a further part of it.
  const only = (items: string[]): string[] => items.filter((item) => added.includes(item));
  const scope = {
    ...next.scope,
    tasks: only(next.scope.tasks),
    criteria: only(next.scope.criteria),
    checks: only(next.scope.checks),
    carried: [],
  };
  return [
    ...parts,
    newBatch(
      { ...next, name: `${next.name}, additions`, label: `${last.label}+`, scope, depends_on: [last.id] },
      next.id,
    ),
  ];
}

export function takeIn(session: Session, planned: PlannedBatch[]): PlanChanges {
  const changes: PlanChanges = { added: [], dropped: [] };
  const pairs = pairUp(session.batches, planned);
  const paired = new Set(pairs.flat());
  const gone = session.batches.filter((batch) => !paired.has(batch));
  const open = gone.find(({ status, plan_position: position }) => status === 'in_progress' && position !== null);
  if (open) {
    const fix = 'elves batch block --why "It was dropped from the plan"';
    throw refusal('The edit was not taken in', [
      { id: 'batch', message: `${titleOf(open)} is in progress, and is no longer in the plan`, fix },
    ]);
  }
  changes.dropped.push(
    ...gone.filter(({ plan_position: position }) => position !== null).map(({ name }) => `the batch "${name}"`),
  );
  changes.added.push(...planned.filter((_next, i) => pairs[i]?.length === 0).map(({ name }) => `the batch "${name}"`));
  const groups = planned.map((next, i) =>
    pairs[i]?.length ? revise(pairs[i], next, changes) : [newBatch(next, next.id)],
  );
  for (const [i, [first]] of groups.entries()) {
    if (first)
      first.depends_on = (planned[i]?.depends_on ?? []).flatMap((position) => groups[position - 1]?.at(-1)?.id ?? []);
  }
  // A dropped batch that was worked on stays on the record.
  const kept = gone.filter(({ status, plan_position: position }) => status !== 'pending' || position === null);
  for (const batch of kept)
    Object.assign(
      batch,
      { plan_position: null },
      batch.status === 'blocked' && batch.plan_position !== null && { status: 'skipped' },
    );
  renumber(session, [...groups.flat(), ...kept]);
  return changes;
}
