// `elves batch start --worktree`: a batch in a lane of its own.
import { refusal } from '../../../system/errors';
import { addEvent } from '../../session/events';
import type { LaneBatch } from '../../session/lane-stage';
import { type Run, updateSession } from '../../session/store';
import { type StartOptions, startBatch } from '../start';
import { installDependencies } from './dependencies';
import { ensureWorktree, planLane } from './worktree';

export interface Furnished {
  folder: string;
  /** What went wrong with the install, if anything did. */
  trouble?: string;
}

/** Puts the lane on the record. Given again for a batch that has one, it changes nothing. */
export async function openLane(run: Run, options: StartOptions): Promise<LaneBatch> {
  if (run.session.no_commit)
    throw refusal('No lane was opened', [
      { id: 'lane', message: 'a lane is joined by a commit, and this run makes none', fix: 'elves batch start' },
    ]);
  return (await startBatch(run, options, (batch, fork) => planLane(run, batch, fork))) as LaneBatch;
}

/** The lane's worktree, with its dependencies installed. */
export async function furnishLane(
  run: Run,
  { id, lane }: LaneBatch,
  options: { wait?: number; isBareMachine?: boolean },
): Promise<Furnished> {
  const folder = await ensureWorktree(run.home, lane);
  const trouble = await installDependencies({ ...run, root: folder }, { ...options, occasion: lane.branch });
  if (trouble) await updateSession(run, (session) => addEvent(session, 'install', trouble, id));
  return { folder, trouble };
}
