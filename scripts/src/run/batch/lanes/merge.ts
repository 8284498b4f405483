// The merge that brings a lane onto the run's branch, and giving it up.

import { MINUTE } from '../../../system/clock';
import { outsideFailure } from '../../../system/errors';
import { isAncestor, resolveCommit, slowGit } from '../../../system/git';
import { followSubmodules } from '../../../system/git-submodules';
import { redact } from '../../../system/redact';
import { isMerging, readWorktreeStatus, unstagePaths } from '../../../system/worktree';
import { commitFiles, messageFor, waitForIndex } from '../../publish/commit-files';
import { listBookkeepingFiles, makeWayForMerge } from '../../publish/push';
import { batchNamed } from '../../session/batches';
import { hashPresentContent, runFiles } from '../../session/bookkeeping';
import { batchProgress } from '../../session/commit-format';
import { folderOf } from '../../session/lane-place';
import type { LaneBatch } from '../../session/lane-stage';
import { type Run, updateSession } from '../../session/store';
import { abandonMerge, keepWork } from '../undo';

const tipOf = ({ lane }: LaneBatch): string => lane.proof?.commit ?? lane.fork;

const isMergingLane = (root: string, batch: LaneBatch): boolean => resolveCommit(root, 'MERGE_HEAD') === tipOf(batch);

const followLane = ({ root, home }: Run, batch: LaneBatch): Promise<void> =>
  followSubmodules(root, batch.lane.fork, tipOf(batch), folderOf(home, batch.lane));

async function beginMerge(run: Run, batch: LaneBatch): Promise<void> {
  const { root, session } = run;
  const isUntouched = hashPresentContent(run) === batch.start?.content;
  await makeWayForMerge(run, tipOf(batch), batchProgress(session, batch.id));
  const args = ['merge', '--no-ff', '--no-commit', '--no-autostash', tipOf(batch)];
  const { code, stdout, stderr } = await slowGit(root, args, { timeoutMs: 10 * MINUTE });
  if (!isMerging(root)) throw outsideFailure(`git could not merge the lane: ${redact(`${stdout}${stderr}`.trim())}`);
  await followLane(run, batch);
  const merged = code === 0 && isUntouched ? hashPresentContent(run) : undefined;
  await updateSession(run, (fresh) => Object.assign(batchNamed(fresh, batch.id).lane ?? {}, { merged }));
}

/** Takes the merge as far as it goes without an agent. */
export async function mergeLane(run: Run, batch: LaneBatch): Promise<void> {
  const { root, session } = run;
  await waitForIndex(root);
  if (isAncestor(root, tipOf(batch), 'HEAD')) return;
  if (!isMerging(root)) await beginMerge(run, batch);
  else await followLane(run, batch);
  if (!isMergingLane(root, batch) || readWorktreeStatus(root).conflicts.length > 0) return;
  const text = { progress: batchProgress(session, batch.id), summary: `Join ${batch.name}`, type: 'chore' };
  await commitFiles(run, listBookkeepingFiles(run), messageFor(run, text));
}

/** Gives up the lane's merge if it is unfinished, having saved what was done to resolve it. */
export async function abandonJoin(run: Run, batch: LaneBatch): Promise<void> {
  const { root, session } = run;
  if (!isMergingLane(root, batch)) return;
  const ref = keepWork(run, `batch-${batch.id}`);
  await updateSession(run, (fresh) => batchNamed(fresh, batch.id).kept_refs.push(ref));
  // A commit that a hook refused has left the session staged, and the abort would put an older one back.
  if (session.bookkeeping === 'branch') unstagePaths(root, runFiles(session));
  await abandonMerge(run);
}
