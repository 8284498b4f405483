// The merge that brings a lane onto the run's branch, and giving it up.
import { MINUTE } from '../../system/clock';
import { outsideFailure } from '../../system/errors';
import { changedPaths, git, isAncestor, resolveCommit, slowGit } from '../../system/git';
import { redact } from '../../system/redact';
import { isMerging, PATHS_FROM_INPUT, pathsAsInput, worktreeStatus } from '../../system/worktree';
import { batchNamed } from '../batch/select';
import { abandonMerge, keepWork } from '../batch/undo';
import { presentContent, runFiles } from '../books';
import { commitFiles, messageFor, waitForIndex } from '../commit-files';
import { batchProgress } from '../commit-format';
import { commitBooks } from '../publish';
import { type Run, updateSession } from '../store';
import type { LaneBatch } from './stage';

const tipOf = ({ lane }: LaneBatch): string => lane.proof?.commit ?? lane.fork;

const isMergingLane = (root: string, batch: LaneBatch): boolean => resolveCommit(root, 'MERGE_HEAD') === tipOf(batch);

async function beginMerge(run: Run, batch: LaneBatch): Promise<void> {
  const { root, session } = run;
  const isUntouched = presentContent(run) === batch.start?.content;
  // Git will not merge over a changed file, and a lane's notes change TODO.md here while the lane may edit its own.
  const incoming = new Set(changedPaths(root, batch.lane.fork, tipOf(batch)));
  if (worktreeStatus(root).changed.some((file) => incoming.has(file)))
    await commitBooks(run, { progress: batchProgress(session, batch.id), summary: 'Save the books before a join' });
  const args = ['merge', '--no-ff', '--no-commit', '--no-autostash', tipOf(batch)];
  const { code, stdout, stderr } = await slowGit(root, args, { timeoutMs: 10 * MINUTE });
  if (!isMerging(root)) throw outsideFailure(`git could not merge the lane: ${redact(`${stdout}${stderr}`.trim())}`);
  const merged = code === 0 && isUntouched ? presentContent(run) : undefined;
  await updateSession(run, (fresh) => Object.assign(batchNamed(fresh, batch.id).lane ?? {}, { merged }));
}

/** Takes the merge as far as it goes without an agent. */
export async function mergeLane(run: Run, batch: LaneBatch): Promise<void> {
  const { root, session } = run;
  await waitForIndex(root);
  if (isAncestor(root, tipOf(batch), 'HEAD')) return;
  if (!isMerging(root)) await beginMerge(run, batch);
  if (!isMergingLane(root, batch) || worktreeStatus(root).conflicts.length > 0) return;
  const text = { progress: batchProgress(session, batch.id), summary: `Join ${batch.name}`, type: 'chore' };
  await commitFiles(run, [], messageFor(run, text));
}

/** Gives up the lane's merge if it is unfinished, having saved what was done to resolve it. */
export async function abandonJoin(run: Run, batch: LaneBatch): Promise<void> {
  const { root, session } = run;
  if (!isMergingLane(root, batch)) return;
  const ref = keepWork(run, `batch-${batch.id}`);
  await updateSession(run, (fresh) => batchNamed(fresh, batch.id).kept_refs.push(ref));
  // A commit that a hook refused has left the session staged, and the abort would put an older one back.
  git(root, ['reset', '--quiet', ...PATHS_FROM_INPUT], pathsAsInput(runFiles(session)));
  await abandonMerge(run);
}
