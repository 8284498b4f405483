// Lanes whose batches end without a join.

import type { Batch } from '../../../schemas/batch';
import type { Lane } from '../../../schemas/branch';
import type { Session } from '../../../schemas/session';
import { redact } from '../../../system/redact';
import { batchNamed, titleOf } from '../../session/batches';
import { addEvent } from '../../session/events';
import { notInLane } from '../../session/lane-place';
import { awayBatches, isAt, type LaneBatch } from '../../session/lane-stage';
import { enterPhase } from '../../session/pacing';
import { type Run, updateSession } from '../../session/store';
import { keepLaneWork } from './worktree';

/** In a lane, a command that changes a batch may change only the lane's own, and only before its join. */
export function ownBatch({ home, session, lane }: Run, name: string | undefined): Batch {
  const batch = name === undefined ? session.batches.find(({ id }) => id === lane) : batchNamed(session, name);
  if (!batch || batch.id !== lane || batch.status === 'complete' || isAt(batch, 'joining'))
    throw notInLane(home, 'elves next');
  return batch;
}

/** Blocks a batch from outside its lane. It moves no branch, so it need not wait for a join that is under way. */
export async function giveUpLane(run: Run, { branch }: Lane, why: string): Promise<void> {
  const find = (session: Session): LaneBatch | undefined =>
    awayBatches(session).find(({ lane }) => lane.branch === branch);
  const found = find(run.session);
  if (found) await keepLaneWork(run, found);
  await updateSession(run, (session) => {
    const batch = find(session);
    if (!batch) return;
    enterPhase(batch, 'ended');
    Object.assign(batch, { status: 'blocked', reason: redact(why) });
    addEvent(session, 'block', `${titleOf(batch)} was blocked`, batch.id, { why });
  });
}

/** At the end of the run. Nothing of these batches is on the branch, so they do not make it unready. */
export async function leaveLanes(run: Run): Promise<void> {
  for (const { lane } of awayBatches(run.session)) {
    const state = lane.stage === 'proved' ? 'proved alone but not joined' : 'unproved';
    await giveUpLane(run, lane, `the run ended first; its work is in the lane ${lane.branch}, ${state}`);
  }
}
