// Takes an edit of the plan into the run, and records what it added and dropped.

import path from 'node:path';
import { readPlan } from '../../plan/read';
import type { Plan } from '../../plan/types';
import { isDoneByRun } from '../../plan/whose-work';
import type { Batch } from '../../schemas/batch';
import type { Dropped } from '../../schemas/scope';
import type { Session } from '../../schemas/session';
import { repoPath } from '../../system/layout';
import { listSome } from '../../system/strings';
import { locatePlan } from '../documents/plan-moved';
import { type Published, saveBookkeeping } from '../publish/push';
import { isDone } from '../session/batches';
import { planHash } from '../session/bookkeeping';
import { addEvent } from '../session/events';
import { requireHome } from '../session/lane-place';
import { type PlannedBatch, readPlannedBatches, readWholePlan } from '../session/plan-batches';
import { exclusively, type Run, updateSession } from '../session/store';
import { progressOf } from './commit';
import { itemsOf, type PlanChanges, takeIn } from './plan-accept-batches';

/** What the run is still held to. Taking work out of a batch that is done loses nothing. */
function dutiesOf({ batches, plan_checks: checks }: Session): Dropped[] {
  const open = batches.filter((batch) => !isDone(batch) && batch.plan_position !== null);
  return [...open.flatMap(dutiesIn), ...checks.map((text): Dropped => ({ kind: 'check', batch: '', text }))];
}

function dutiesIn({ name: batch, scope }: Pick<Batch, 'name' | 'scope'>): Dropped[] {
  const each = (kind: Dropped['kind'], texts: string[]): Dropped[] => texts.map((text) => ({ kind, batch, text }));
  // A run that an earlier release began lists steps that are no longer read as tasks.
  const tasks = scope.tasks.filter((task) => !isDoneByRun(task));
  return [...each('task', tasks), ...each('criterion', scope.criteria), ...each('check', scope.checks)];
}

/** A duty that moved to another batch, or that a later edit put back, is not dropped. A dropped batch stands for its own. */
function stillDropped(duties: Dropped[], planned: PlannedBatch[], checks: string[]): Dropped[] {
  const wanted = planned.filter(({ status }) => status !== 'skipped');
  const [names, texts] = [new Set(wanted.map(({ name }) => name)), new Set([...itemsOf(wanted), ...checks])];
  const lost = duties.filter(({ kind, text }) => !(kind === 'batch' ? names : texts).has(text));
  const batches = new Set(lost.flatMap(({ kind, text }) => (kind === 'batch' ? text : [])));
  return lost.filter(({ kind, batch }) => kind === 'batch' || !batches.has(batch));
}

function takeInEdit(home: string, session: Session, plan: Plan): PlanChanges {
  const [planned, whole] = [readPlannedBatches(home, session, plan), readWholePlan(home, session, plan)];
  const [duties, wasOpen] = [
    dutiesOf(session),
    session.batches.filter((batch) => !isDone(batch) && batch.plan_position !== null),
  ];
  const changes = takeIn(session, planned);
  const ofWhole = (checks: string[], others: string[]): string[] =>
    checks.filter((check) => !others.includes(check)).map((check) => `the whole plan: ${check}`);
  changes.added.push(...ofWhole(whole.plan_checks, session.plan_checks));
  changes.dropped.push(...ofWhole(session.plan_checks, whole.plan_checks));
  const gone = wasOpen
    .filter((batch) => !session.batches.includes(batch) || batch.plan_position === null || batch.status === 'skipped')
    .map(({ name }): Dropped => ({ kind: 'batch', batch: name, text: name }));
  Object.assign(session, whole);
  session.plan_dropped = stillDropped([...session.plan_dropped, ...gone, ...duties], planned, whole.plan_checks);
  const [added, dropped] = [listSome(changes.added, 30), listSome(changes.dropped, 200)];
  addEvent(
    session,
    'plan-edited',
    `The plan was edited. Added: ${added || 'nothing'}. Dropped: ${dropped || 'nothing'}.`,
    null,
    { added: changes.added },
  );
  return changes;
}

function followMove(session: Session, to: string, planned: PlannedBatch[]): void {
  for (const { scope, plan_position: position } of session.batches)
    scope.source = planned[(position ?? 0) - 1]?.scope.source;
  session.plan_path = to;
}

export function acceptPlan(run: Run): Promise<PlanChanges & Published & { edited: boolean; moved_to?: string }> {
  requireHome(run, 'elves plan accept');
  return exclusively(run, async () => {
    const { home, session: before } = run;
    const place = locatePlan(home, before);
    const moved = place.plan_path !== before.plan_path;
    const edited = planHash(home, place.plan_files) !== before.plan_hash;
    let changes: PlanChanges = { added: [], dropped: [] };
    if (edited || moved) {
      const plan = await readPlan(path.join(home, place.plan_path), { headings: before.plan_headings });
      await updateSession(run, (session) => {
        if (edited) changes = takeInEdit(home, session, plan);
        if (moved) followMove(session, place.plan_path, readPlannedBatches(home, session, plan));
        session.sibling_files = plan.sibling_files.map((file) => repoPath(home, file));
        session.plan_files = plan.files.map((file) => repoPath(home, file));
        session.plan_hash = planHash(home, session.plan_files);
      });
    }
    const subject = {
      progress: progressOf(run),
      summary: edited || !moved ? 'Take in the edited plan' : 'Follow the moved plan',
    };
    const published = await saveBookkeeping(run, subject, [
      ...new Set([...before.plan_files, ...run.session.plan_files]),
    ]);
    return { ...changes, edited, ...(moved && { moved_to: place.plan_path }), ...published };
  });
}
