// Lanes whose batches end without a join.
import type { Batch } from '../../schemas/batch';
import { batchNamed } from '../batch/select';
import { enterPhase } from '../pacing';
import { type Run, updateSession } from '../store';
import { notInLane } from './place';
import { awayBatches, isAt } from './stage';
import { keepLaneWork } from './worktree';

/** In a lane, a command that changes a batch may change only the lane's own, and only before its join. */
export function ownBatch({ home, session, lane }: Run, name: string | undefined): Batch {
  const batch = name === undefined ? session.batches.find(({ id }) => id === lane) : batchNamed(session, name);
  if (!batch || batch.id !== lane || batch.status === 'complete' || isAt(batch, 'joining'))
    throw notInLane(home, 'elves next');
  return batch;
}

/** At the end of the run. Nothing of these batches is on the branch, so they do not make it unready. */
export async function leaveLanes(run: Run): Promise<void> {
  for (const batch of awayBatches(run.session)) await keepLaneWork(run, batch);
  await updateSession(run, (session) => {
    for (const batch of awayBatches(session)) {
      const { branch, stage } = batch.lane;
      const state = stage === 'proved' ? 'proved alone but not joined' : 'unproved';
      enterPhase(batch, 'ended');
      Object.assign(batch, { status: 'blocked', reason: `the run ended first; its work is on ${branch}, ${state}` });
    }
  });
}
