// The run's own three files in the working tree: keeping them out of the way of git and formatters, and taking them away.
import fs from 'node:fs';
import path from 'node:path';
import type { Session } from '../../schemas/session';
import { git } from '../../system/git';
import { dropExclusions, excludePaths, setEditsHidden } from '../../system/git-hide';
import { PATHS_FROM_INPUT, pathsAsInput } from '../../system/worktree';
import { runFiles } from './bookkeeping';
import { ignoreRunFiles } from './formatters';

export function shieldRunFiles(root: string, session: Session): void {
  if (session.bookkeeping === 'branch') {
    ignoreRunFiles(root, session);
    return;
  }
  excludePaths(root, session.session_id, runFiles(session));
  setEditsHidden(root, runFiles(session), true);
}

/** Returns those of them that git tracks. */
export function revealRunFiles(root: string, session: Session): string[] {
  dropExclusions(root, session.session_id);
  return setEditsHidden(root, runFiles(session), false);
}

function removeEmptyFolders(root: string, file: string): void {
  for (let folder = path.dirname(file); folder !== '.'; folder = path.dirname(folder)) {
    const full = path.join(root, folder);
    if (fs.lstatSync(full, { throwIfNoEntry: false })?.isDirectory() && fs.readdirSync(full).length === 0)
      fs.rmdirSync(full);
  }
}

/** For files that are safe on the run's ref. A guide that the person had committed goes back to what they wrote. */
export function removeHiddenFiles(root: string, session: Session): void {
  for (const file of runFiles(session)) {
    fs.rmSync(path.join(root, file), { force: true });
    removeEmptyFolders(root, file);
  }
  const tracked = revealRunFiles(root, session);
  if (tracked.length > 0) git(root, ['restore', '--worktree', ...PATHS_FROM_INPUT], pathsAsInput(tracked));
}
