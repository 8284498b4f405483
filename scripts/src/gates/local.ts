// What belongs to this machine alone is kept in git's own folder: no commit, linter or `git clean` reaches it there.
import fs from 'node:fs';
import path from 'node:path';
import { gitFolder } from '../system/worktree';

const LOCAL_FOLDER = 'elves-local';

/** For this worktree. */
export const localPath = (root: string, ...parts: string[]): string =>
  path.join(gitFolder(root), LOCAL_FOLDER, ...parts);

/** For all the worktrees of this clone, lanes included. */
export function sharedLocalPath(root: string, ...parts: string[]): string {
  const own = gitFolder(root);
  const pointer = path.join(own, 'commondir');
  const common = fs.existsSync(pointer) ? path.resolve(own, fs.readFileSync(pointer, 'utf8').trim()) : own;
  return path.join(common, LOCAL_FOLDER, ...parts);
}

export function withFolder(file: string): string {
  fs.mkdirSync(path.dirname(file), { recursive: true });
  return file;
}

/** Replaces a state file whole. `next` loads this module, so it does without `system/text`. */
export function saveJson(file: string, value: unknown): void {
  fs.writeFileSync(withFolder(`${file}.${process.pid}`), JSON.stringify(value), { mode: 0o600 });
  fs.renameSync(`${file}.${process.pid}`, file);
}
