// Where a batch that has a lane stands. Pure.
import type { Batch } from '../../schemas/batch';
import type { Lane } from '../../schemas/branch';
import type { Judgement } from '../../schemas/review-record';
import type { Session } from '../../schemas/session';

export type LaneBatch = Batch & { lane: Lane };

export const LANE_BRANCHES = 'elves-lanes/';

/** What `run.lane` is in a lane whose batch has since been begun again elsewhere. */
export const NO_BATCH = -1;

export const isAt = (batch: Batch | undefined, stage: Lane['stage']): batch is LaneBatch =>
  batch?.status === 'in_progress' && batch.lane?.stage === stage;

/** In progress, with its work still off the run's branch. */
export const isAway = (batch: Batch | undefined): batch is LaneBatch => isAt(batch, 'working') || isAt(batch, 'proved');

export const awayBatches = (session: Session): LaneBatch[] => session.batches.filter(isAway);

export const batchesAt = (session: Session, stage: Lane['stage']): LaneBatch[] =>
  session.batches.filter((batch) => isAt(batch, stage));

/** Whether something that happened on the run's branch at this time is part of what the batch's worktree holds. */
export const isInSight = (batch: Batch | undefined, at: string | null): boolean =>
  !isAway(batch) || String(at) <= String(batch.started_at);

/** The verdicts that bear on one worktree, in the order in which they were given. */
export function judgementsFor(session: Session, lane: number | undefined): Judgement[] {
  const own = session.batches.find(({ id }) => id === lane);
  const given = session.batches.flatMap((batch) => {
    if (batch === own || !batch.lane) return batch.judgements;
    const isJoined = batch.status === 'complete' ? isInSight(own, batch.completed_at) : !own && isAt(batch, 'joining');
    return isJoined ? batch.judgements : [];
  });
  return [...given, ...session.judgements.filter(({ at }) => isInSight(own, at))].sort((a, b) =>
    a.at.localeCompare(b.at),
  );
}

/** The content whose review and verdicts count. Those of a lane carry over a join for as long as nobody fixes it. */
export const contentAsRead = (batch: Batch | undefined, content: string): string =>
  (isAt(batch, 'joining') && batch.lane.merged === content && batch.lane.proof?.content) || content;
