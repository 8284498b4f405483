// Takes a batch's work out of the branch and the working files, having first saved all of it on a ref.
import fs from 'node:fs';
import path from 'node:path';
import type { Batch } from '../../schemas/batch';
import { diffPaths, type GitOptions, git, slowGit } from '../../system/git';
import { writableStatePath } from '../../system/layout';
import { revertedTree, type Span } from '../../system/revert';
import {
  isMerging,
  PATHS_FROM_INPUT,
  pathsAsInput,
  readWorktreeStatus,
  snapshot,
  stagePaths,
  withScratchIndex,
} from '../../system/worktree';
import { findBatchSpans } from '../proof/merges';
import { commitFiles, messageFor, waitForIndex } from '../publish/commit-files';
import { batchNamed } from '../session/batches';
import { bookkeepingOf, listForeignFiles } from '../session/bookkeeping';
import { batchProgress } from '../session/commit-format';
import { type Run, updateSession } from '../session/store';

const spareFiles = ({ root, session }: Run): string[] => Object.keys(bookkeepingOf(root, session));

function workingFiles(run: Run): { head: string; tree: string; changed: string[] } {
  const { head = 'HEAD', changed, disowned } = readWorktreeStatus(run.root);
  const aside = new Set(listForeignFiles(run.root, run.session));
  const own = [...changed, ...disowned].filter((file) => !aside.has(file));
  return { head, tree: snapshot(run.root, own), changed: own };
}

/** Saves the working files, on top of HEAD, under a ref that is named after them. */
export function keepWork(run: Run, name: string): string {
  const { root, session } = run;
  const { head, tree } = workingFiles(run);
  const commit = git(root, ['commit-tree', '--no-gpg-sign', '-p', head, tree], {
    input: `Work kept from ${name} of ${session.branch}\n`,
  });
  const ref = `refs/elves/${session.session_id}/${name}-${commit.slice(0, 8)}`;
  git(root, ['update-ref', ref, commit]);
  return ref;
}

/** Gives up an unfinished merge. The working files are to be kept first. */
export async function abandonMerge({ root }: Run): Promise<void> {
  if (!isMerging(root)) return;
  // Git refuses to abort over a file that was changed after the merge staged it.
  const staged = git(root, ['diff-index', '--cached', '--name-only', '-z', 'HEAD']).split('\0').filter(Boolean);
  stagePaths(root, staged);
  await slowGit(root, ['merge', '--abort']);
}

function findSpans({ root, session }: Run, batch: Batch, now: { head: string; tree: string }): Span[] {
  if (!batch.start) return [];
  if (session.no_commit) return [[batch.start.content, batch.proof?.content ?? now.tree]];
  return findBatchSpans(root, session, batch, batch.commit ?? now.head);
}

function checkOut(run: Run, target: string, now: { tree: string; changed: string[] }): void {
  const { root, session } = run;
  const spare = new Set(spareFiles(run));
  const paths = diffPaths(root, now.tree, target).filter((file) => !spare.has(file));
  const restore = (index: GitOptions): void => {
    // Git removes only files that it knows of.
    stagePaths(
      root,
      now.changed.filter((file) => !spare.has(file)),
      index,
    );
    if (paths.length > 0)
      git(root, ['restore', '--source', target, '--staged', '--worktree', ...PATHS_FROM_INPUT], {
        ...index,
        ...pathsAsInput(paths),
      });
  };
  if (session.no_commit) withScratchIndex(root, restore);
  else restore({});
  // What only the batch's own ignore rules hid has come to light, and would be swept into the next batch.
  const known = new Set(now.changed);
  for (const file of readWorktreeStatus(root).untracked)
    if (!spare.has(file) && !known.has(file) && !paths.includes(file) && !Object.hasOwn(session.set_aside, file))
      fs.renameSync(path.join(root, file), writableStatePath(root, 'kept', now.tree.slice(0, 8), file));
}

/** Puts the working files back to HEAD. They are to be kept first. */
export function dropUncommitted(run: Run): void {
  const now = workingFiles(run);
  checkOut(run, now.head, now);
}

/** The files in which undoing these batches, newest first, would conflict with later work. */
export function findUndoConflicts(run: Run, batches: Batch[]): string[] {
  return planUndo(run, batches).conflicts;
}

function planUndo(
  run: Run,
  batches: Batch[],
): ReturnType<typeof revertedTree> & { now: ReturnType<typeof workingFiles> } {
  const now = workingFiles(run);
  const spans = batches.flatMap((batch) => findSpans(run, batch, now));
  return { ...revertedTree(run.root, run.session.no_commit ? now.tree : now.head, spans, spareFiles(run)), now };
}

/** Undoes `batches`, newest first, and all uncommitted work, in the name of `owner`. With no batches, only the latter. */
export async function undoWork(run: Run, owner: Batch, batches: Batch[], why: string): Promise<void> {
  const { root, session } = run;
  await waitForIndex(root);
  const spare = new Set(spareFiles(run));
  const product = (from: string, to: string): string[] => diffPaths(root, from, to).filter((file) => !spare.has(file));
  const { tree: target, now } = planUndo(run, batches);
  if (product(now.tree, target).length > 0) {
    const ref = keepWork(run, `batch-${owner.id}`);
    await updateSession(run, (fresh) => {
      const batch = batchNamed(fresh, owner.id);
      batch.kept_refs = [...new Set([...batch.kept_refs, ref])];
    });
    checkOut(run, target, now);
  }
  if (session.no_commit) return;
  const text = {
    progress: batchProgress(session, owner.id),
    summary: `Revert ${owner.name}`,
    body: why,
    type: 'revert',
  };
  await commitFiles(run, product(now.head, target), messageFor(run, text));
}
