// Making a lane's worktree, saving what is in it, and removing it once it holds nothing unjoined.
import fs from 'node:fs';
import type { Batch } from '../../../schemas/batch';
import type { Lane } from '../../../schemas/branch';
import { MINUTE } from '../../../system/clock';
import { hashCommitContent } from '../../../system/content';
import { outsideFailure } from '../../../system/errors';
import { git, isAncestor, resolveCommit, slowGit, tryGit } from '../../../system/git';
import { LANE_FILE, lanesFolder, writableStatePath } from '../../../system/layout';
import { writeJson } from '../../../system/text';
import { branchExists, isDefaultBranch } from '../../publish/branch';
import { waitForIndex } from '../../publish/commit-files';
import { batchNamed } from '../../session/batches';
import { bookkeepingOf, diffProduct, hashPresentContent, recallContent } from '../../session/bookkeeping';
import { folderOf, hasWorktree } from '../../session/lane-place';
import { LANE_BRANCHES, type LaneBatch } from '../../session/lane-stage';
import { type Run, updateSession } from '../../session/store';
import { keepWork } from '../undo';

const CHECKOUT = { timeoutMs: 10 * MINUTE };

export const readLaneTip = (home: string, { branch }: Lane): string | undefined =>
  resolveCommit(home, `refs/heads/${branch}`);

/** A lane for this try of the batch, on a branch that nothing else has or has had. */
export function planLane({ home, session }: Run, { id, attempts }: Batch, fork: string): Lane {
  const place = { root: home, remote: session.remote ?? undefined, defaultBranch: session.default_branch };
  for (let n = attempts + 1; ; n++) {
    const branch = `${LANE_BRANCHES}${session.session_id}-batch-${id}${n > 1 ? `-${n}` : ''}`;
    const lane: Lane = { branch, stage: 'working', fork };
    const isTaken =
      isDefaultBranch(place, branch) ||
      branchExists(place, branch) ||
      fs.existsSync(folderOf(home, lane)) ||
      session.batches.some((other) => other.lane?.branch === branch);
    if (!isTaken) return lane;
  }
}

export function ensureBranch(home: string, lane: Lane): void {
  if (!readLaneTip(home, lane)) git(home, ['update-ref', `refs/heads/${lane.branch}`, lane.fork, '']);
}

/** Makes whatever the lane lacks of its branch, worktree and marker, and returns its folder. */
export async function ensureWorktree(home: string, lane: Lane): Promise<string> {
  const folder = folderOf(home, lane);
  ensureBranch(home, lane);
  if (!hasWorktree(home, lane)) {
    // Git remembers a worktree whose folder was deleted, and will not make it again until it has forgotten.
    if (!fs.existsSync(folder)) tryGit(home, ['worktree', 'remove', folder]);
    const { stderr } = await slowGit(home, ['worktree', 'add', '--quiet', folder, lane.branch], CHECKOUT);
    if (!hasWorktree(home, lane)) throw outsideFailure(`git could not make the worktree ${folder}: ${stderr.trim()}`);
  }
  await waitForIndex(folder);
  writeJson(writableStatePath(folder, LANE_FILE), { home, branch: lane.branch });
  return folder;
}

/** The product files that the batch has changed in its lane. */
export function readLaneChanges({ home, session }: Run, { lane, start }: LaneBatch): string[] {
  const now = hasWorktree(home, lane)
    ? hashPresentContent({ root: folderOf(home, lane), session })
    : hashCommitContent(home, readLaneTip(home, lane) ?? lane.fork, bookkeepingOf(home, session));
  return start ? diffProduct(home, session, recallContent(home, session, start), now) : [];
}

/** For a batch that is given up. Its worktree stays as it is; the ref is for when the person has removed that. */
export async function keepLaneWork(run: Run, batch: LaneBatch): Promise<void> {
  if (readLaneChanges(run, batch).length === 0) return;
  const ref = hasWorktree(run.home, batch.lane)
    ? keepWork({ ...run, root: folderOf(run.home, batch.lane) }, `batch-${batch.id}`)
    : `refs/heads/${batch.lane.branch}`;
  await updateSession(run, (session) => {
    const fresh = batchNamed(session, batch.id);
    fresh.kept_refs = [...new Set([...fresh.kept_refs, ref])];
  });
}

/** Git itself refuses to remove a worktree with changed or untracked files. Says so where one stays. */
export async function removeJoined(home: string, lane: Lane): Promise<string> {
  const folder = folderOf(home, lane);
  const tips = [readLaneTip(home, lane), hasWorktree(home, lane) && resolveCommit(folder, 'HEAD')];
  const isJoined = tips.every((tip) => !tip || isAncestor(home, tip, 'HEAD'));
  if (isJoined) await slowGit(home, ['worktree', 'remove', folder], CHECKOUT);
  if (fs.existsSync(folder)) return `Its worktree is kept, as it may hold work that was not joined: ${folder}`;
  if (isJoined) tryGit(home, ['branch', '--delete', lane.branch]);
  if (fs.existsSync(lanesFolder(home)) && fs.readdirSync(lanesFolder(home)).length === 0)
    fs.rmdirSync(lanesFolder(home));
  return '';
}
