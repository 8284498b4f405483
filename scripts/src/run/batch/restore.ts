// Putting a batch's kept work back into the working files, for another try.
import type { Batch } from '../../schemas/batch';
import { diffPaths, git, resolveCommit } from '../../system/git';
import { revertedTree } from '../../system/revert';
import { count, listSome } from '../../system/strings';
import { PATHS_FROM_INPUT, pathsAsInput, readWorktreeStatus, snapshot } from '../../system/worktree';
import { waitForIndex } from '../publish/commit-files';
import { batchNamed } from '../session/batches';
import { bookkeepingOf } from '../session/bookkeeping';
import { type Run, updateSession } from '../session/store';

/** It is merged with the files as they stand, so nothing in them is overwritten, and a second call changes nothing. */
function mergeKeptWork({ root, session }: Run, { from, ref }: { from: string; ref: string }): string {
  if (!resolveCommit(root, ref)) return `Its kept work, ${ref}, is not in this clone, so it begins afresh.`;
  const now = snapshot(root, readWorktreeStatus(root).changed);
  // Undoing the step from the kept work to its start is doing that work again.
  const { tree, conflicts } = revertedTree(root, now, [[ref, from]], Object.keys(bookkeepingOf(root, session)));
  const files = diffPaths(root, now, tree);
  if (files.length > 0)
    git(root, ['restore', '--source', tree, '--worktree', ...PATHS_FROM_INPUT], pathsAsInput(files));
  const left = `Later work changed the same lines of ${listSome(conflicts, 8)}; carry those over by hand from: git diff ${from.slice(0, 12)} ${ref}`;
  const back = `Its kept work is back in the working files${files.length > 0 ? ` (${count(files.length, 'file')})` : ''}.`;
  return conflicts.length > 0 ? `${back} ${left}` : back;
}

/** Returns what became of the work, or undefined where there was none to put back. */
export async function restoreKeptWork(run: Run, { id, restore }: Batch): Promise<string | undefined> {
  if (!restore) return undefined;
  await waitForIndex(run.root);
  const said = mergeKeptWork(run, restore);
  await updateSession(run, (session) => {
    batchNamed(session, id).restore = undefined;
  });
  return said;
}
