// What a path is to the run: part of the repository, scratch, someone else's, or one of the run's own records.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { isInside, lanesFolder, repoPath, SESSION_FILE, STATE_FOLDER } from '../system/layout';
import type { GuardContext } from './context';
import type { DenialKind } from './denial';
import { UNKNOWN } from './shell/call';

const GLOB = /[*?[(]/;
const MAX_GLOB_LENGTH = 100;

/** Whether one part of a path, which may be a glob, could be `name`. Some file systems ignore letter case. */
export function couldBe(pattern: string, name: string): boolean {
  if (pattern.toLowerCase() === name.toLowerCase()) return true;
  if (!GLOB.test(pattern) || pattern.length > MAX_GLOB_LENGTH) return false;
  // Few commands hold a glob, and loading the matcher is a tenth of what the guard adds to a call.
  const picomatch: typeof import('picomatch/posix') = require('picomatch/posix');
  return picomatch.isMatch(name, pattern, { posix: true });
}

/** Whether a glob takes whatever is there, as `*` and `!(keep)` do. */
export const takesAll = (pattern: string): boolean => couldBe(pattern, 'qz0');

const partsOf = (file: string): string[] => file.split(/[\\/]/).filter(Boolean);

/** Whether `pattern` could be `file`, or a folder above it. */
export function couldHold(pattern: string, file: string): boolean {
  const names = partsOf(file);
  return partsOf(pattern).every((part, i) => i < names.length && couldBe(part, names[i] ?? ''));
}

/** The path with its links followed, as far as it exists. */
export function realPath(file: string): string {
  const parts = path.resolve(file).split(path.sep);
  let found = `${parts[0]}${path.sep}`;
  let at = 1;
  while (at < parts.length && fs.existsSync(path.join(found, parts[at] ?? '')))
    found = path.join(found, parts[at++] ?? '');
  return path.join(fs.realpathSync(found), parts.slice(at).join(path.sep));
}

/**
 * Whether a path lies below the temporary folder. Where the repository or the home folder is itself in there,
 * neither counts, and nor does a neighbour reached by `..`.
 */
export function isScratch(written: string, real: string, { root, home = root }: GuardContext): boolean {
  const user = realPath(os.homedir());
  if ([root, home, lanesFolder(home)].some((folder) => isInside(realPath(folder), real))) return false;
  if ([root, realPath(root), os.homedir()].some((folder) => written.startsWith(`${folder}${path.sep}..`))) return false;
  if (written.startsWith(`${root}${path.sep}`) && partsOf(written).includes('..')) return false;
  return [os.tmpdir(), '/tmp', '/var/tmp'].map(realPath).some((temp) => {
    const inHome = isInside(user, real) && isInside(temp, user) && user !== temp;
    const [first] = partsOf(path.relative(temp, real));
    return isInside(temp, real) && first !== undefined && !takesAll(first) && !inHome;
  });
}

function recordAt(parts: string[], constitution: string | undefined, withContents: boolean): DenialKind | undefined {
  const [first = '', second = ''] = parts;
  if (parts.length === 1 && couldBe(first, SESSION_FILE)) return 'session';
  if (couldBe(first, STATE_FOLDER)) return second === 'drafts' ? undefined : 'receipts';
  if (couldBe(first, '.git') && parts.includes('elves-local') && parts.includes('gates')) return 'receipts';
  if (!constitution || parts.length === 0 || !couldHold(parts.join('/'), constitution)) return undefined;
  return withContents || parts.length === partsOf(constitution).length ? 'constitution' : undefined;
}

/** The worktree that a path is judged in. A subagent reaches into its lane from the home, where its host began. */
export function worktreeFor(real: string, { root, home = root }: GuardContext): string {
  const lanes = realPath(lanesFolder(home));
  const [name] = root === home && isInside(lanes, real) ? partsOf(path.relative(lanes, real)) : [];
  return name ? path.join(lanes, name) : realPath(root);
}

/** The record of the run that a change to `file` would alter. `withContents` counts everything below it too. */
export function recordTouched(file: string, context: GuardContext, withContents = false): DenialKind | undefined {
  if (file.startsWith(UNKNOWN)) return undefined;
  const real = realPath(file);
  const folder = [worktreeFor(real, context), realPath(context.home ?? context.root)].find((one) =>
    isInside(one, real),
  );
  return (folder && recordAt(partsOf(repoPath(folder, real)), context.constitution, withContents)) || undefined;
}
