// Takes a batch's work out of the branch and the working files, having first saved all of it on a ref.

import fs from 'node:fs';
import path from 'node:path';
import type { Batch } from '../../schemas/batch';
import { diffPaths, type GitOptions, git, slowGit } from '../../system/git';
import { followSubmodules } from '../../system/git-submodules';
import { writableStatePath } from '../../system/layout';
import { redact } from '../../system/redact';
import {
  isMerging,
  PATHS_FROM_INPUT,
  pathsAsInput,
  readWorktreeStatus,
  stagePaths,
  withScratchIndex,
} from '../../system/worktree';
import { commitFiles, messageFor, waitForIndex } from '../publish/commit-files';
import { batchNamed } from '../session/batches';
import { batchProgress } from '../session/commit-format';
import { addEvent } from '../session/events';
import { type Run, updateSession } from '../session/store';

import { describeUndo, listSpareFiles, planUndo, readWorkingFiles } from './undo-plan';

export { findUndoConflicts } from './undo-plan';

/** Saves the working files, on top of HEAD, under a ref that is named after them. */
export function keepWork(run: Run, name: string): string {
  const { root, session } = run;
  const { head, tree } = readWorkingFiles(run);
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

function checkOut(run: Run, target: string, now: { tree: string; changed: string[] }): void {
  const { root, session } = run;
  const spare = new Set(listSpareFiles(run));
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
  const now = readWorkingFiles(run);
  checkOut(run, now.head, now);
}

/** An edit of the person's to a file that has to be reverted cannot stay in place, so it is kept with the batch's work. */
async function releaseEdits(run: Run, batches: Batch[]): Promise<void> {
  if (Object.keys(run.session.set_aside_edits).length === 0) return;
  const { now, tree } = planUndo(run, batches);
  await updateSession(run, (session) => {
    for (const file of diffPaths(run.root, now.head, tree)) delete session.set_aside_edits[file];
  });
}

/**
 * Undoes `batches`, newest first, and all uncommitted work, in the name of `owner`. With no batches, only the latter.
 * Returns what it took and what it left, in words that are also on the record.
 */
export async function undoWork(run: Run, owner: Batch, batches: Batch[], why: string): Promise<string[]> {
  const { root, session } = run;
  await waitForIndex(root);
  await releaseEdits(run, batches);
  const spare = new Set(listSpareFiles(run));
  const product = (from: string, to: string): string[] => diffPaths(root, from, to).filter((file) => !spare.has(file));
  const undo = planUndo(run, batches);
  const { tree: target, now } = undo;
  const ref = product(now.tree, target).length > 0 ? keepWork(run, `batch-${owner.id}`) : undefined;
  const reverted = session.no_commit ? [] : product(now.head, target);
  const said = describeUndo(undo, reverted, product(session.no_commit ? target : now.head, now.tree), ref);
  await updateSession(run, (fresh) => {
    const batch = batchNamed(fresh, owner.id);
    if (ref) batch.kept_refs = [...new Set([...batch.kept_refs, ref])];
    batch.outside_commits = undo.spared.map(({ commit, subject }) => ({ commit, subject: redact(subject) }));
    for (const text of said)
      if (!fresh.events.some((event) => event.text === text)) addEvent(fresh, 'set-aside', text, owner.id);
  });
  if (ref) checkOut(run, target, now);
  await followSubmodules(root, now.tree, target);
  const text = {
    progress: batchProgress(session, owner.id),
    summary: `Revert ${owner.name}`,
    body: why,
    type: 'revert',
  };
  if (!session.no_commit) await commitFiles(run, reverted, messageFor(run, text));
  return said;
}
