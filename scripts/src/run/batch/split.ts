import type { Batch } from '../../schemas/batch';
import type { Session } from '../../schemas/session';
import { badInput, refusal } from '../../system/errors';
import { redact } from '../../system/redact';
import { type Published, saveBookkeeping } from '../publish/push';
import {
  batchNamed,
  currentBatch,
  isDone,
  renumber,
  requireCurrent,
  startableBatches,
  titleOf,
} from '../session/batches';
import { batchProgress } from '../session/commit-format';
import { refreshCriteria } from '../session/criteria';
import { addEvent } from '../session/events';
import { isAway } from '../session/lane-stage';
import { exclusively, type Run, updateSession } from '../session/store';
import { ownBatch } from './lanes/leave';

const MAX_PARTS = 6;

export interface SplitOptions {
  id?: string;
  why: string;
  /** The name of the second part. */
  rest?: string;
  /** How many of the tasks stay in the first. */
  keep?: number;
}

/** The plan's criteria and checks describe the finished whole, so they go with the last part. */
function secondPart(batch: Batch, keep: number, name: string): Batch {
  const { scope, plan_position: position, label, id } = batch;
  const part = {
    id: -1,
    label: `${label}+`,
    name,
    status: 'pending',
    plan_position: position,
    depends_on: [id],
    depends_stated: true,
    together: [] as number[],
  };
  batch.scope = { ...scope, tasks: scope.tasks.slice(0, keep), criteria: [], checks: [], carried: [] };
  refreshCriteria(batch);
  return { ...part, scope: { ...scope, tasks: scope.tasks.slice(keep) } } as Batch;
}

function split(session: Session, batch: Batch, { why, rest, keep }: SplitOptions): void {
  const tasks = batch.scope.tasks.length;
  const parts = session.batches.filter(
    (other) => other.plan_position !== null && other.plan_position === batch.plan_position,
  ).length;
  const obstacle = isDone(batch) ? `it is ${batch.status}` : parts >= MAX_PARTS && `it is in ${parts} parts already`;
  // A job's session has no remote, and of it only the batch's own record comes back.
  const message =
    obstacle ||
    (isAway(batch) && batch.lane.idle_jobs !== undefined && !session.remote && "its lane is a workflow's job");
  if (message) throw refusal(`${titleOf(batch)} cannot be split`, [{ id: 'status', message, fix: 'elves next' }]);
  if (keep !== undefined && (!Number.isInteger(keep) || keep > tasks))
    throw badInput(`--keep must be a whole number up to ${tasks}, the number of its tasks.`);
  const second = secondPart(batch, keep ?? Math.floor(tasks / 2), redact(rest ?? `${batch.name}, continued`));
  for (const other of session.batches)
    other.depends_on = other.depends_on.map((id) => (id === batch.id ? second.id : id));
  renumber(session, session.batches.toSpliced(batch.id, 0, second));
  addEvent(session, 'split', `${titleOf(batch)} was split in two`, batch.id, { why });
}

export function splitBatch(run: Run, options: SplitOptions): Promise<Published & { parts: Batch[] }> {
  return exclusively(run, async () => {
    const why = redact(options.why);
    const { id, name } = await updateSession(run, (session) => {
      const batch = run.lane
        ? ownBatch({ ...run, session }, options.id)
        : options.id === undefined
          ? (currentBatch(session) ?? startableBatches(session)[0] ?? requireCurrent(session))
          : batchNamed(session, options.id);
      const last = session.events.at(-1);
      const isRepeat = last?.kind === 'split' && last.batch === batch.id && last.why === why;
      if (!isRepeat) split(session, batch, { ...options, why });
      return batch;
    });
    const published = await saveBookkeeping(run, {
      progress: batchProgress(run.session, id),
      summary: `Split ${name}`,
      body: why,
    });
    return { ...published, parts: run.session.batches.slice(id - 1, id + 1) };
  });
}
