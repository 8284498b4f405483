// The content id: the git tree of the working files, less the run's bookkeeping. All proof is bound to one.
import fs from 'node:fs';
import path from 'node:path';
import { cacheOf } from './cache';
import { SECOND } from './clock';
import { diffPaths, type GitOptions, git, readBlobs } from './git';
import { type Mask, unmasked } from './masks';
import { readWorktreeStatus, snapshotInto, type WorktreeStatus, withScratchIndex } from './worktree';

/** The bookkeeping in a repository: each path, and how much of that file is bookkeeping. Plain JSON. */
export type Bookkeeping = Record<string, Mask>;

/** The content id of a commit or tree, given by its full id. A scratch index that holds it is used up, and spares reading it. */
export function hashCommitContent(root: string, treeish: string, bookkeeping: Bookkeeping, held?: GitOptions): string {
  const cache = cacheOf<string>(root, 'content');
  const key = JSON.stringify([treeish, bookkeeping]);
  return cache.get(key) ?? cache.set(key, withoutBookkeeping(root, treeish, bookkeeping, held));
}

function withoutBookkeeping(root: string, treeish: string, bookkeeping: Bookkeeping, held?: GitOptions): string {
  const entries = Object.entries(bookkeeping).filter(([, mask]) => mask !== 'uncommitted');
  if (entries.length === 0) return git(root, ['rev-parse', `${treeish}^{tree}`]);
  const blobs = readBlobs(
    root,
    entries.map(([file]) => `${treeish}:${file}`),
  );
  const edits = entries.map(([file, mask], i) => {
    const blob = blobs[i];
    const rest = blob && unmasked(mask, blob, file);
    if (!rest) return `0 ${'0'.repeat(treeish.length)}\t${file}\0`;
    if (rest.equals(blob)) return '';
    return `100644 ${git(root, ['hash-object', '-w', '--no-filters', '--stdin'], { input: rest })}\t${file}\0`;
  });
  const writeEdited = (index: GitOptions): string => {
    git(root, ['update-index', '-z', '--index-info'], { ...index, input: edits.join('') });
    return git(root, ['write-tree'], index);
  };
  if (held) return writeEdited(held);
  return withScratchIndex(root, (index) => {
    git(root, ['read-tree', '--reset', treeish], index);
    return writeEdited(index);
  });
}

/** How long a file must have been left alone before its times can tell of any further change. */
const settlingTime = (changedAt: number): number => (changedAt % SECOND === 0 ? 2 * SECOND : 50);

/** What identifies these files without reading them; undefined if one is too fresh, or is a submodule. */
function stampsOf(root: string, files: string[]): string | undefined {
  const now = Date.now();
  const stamps = files.map((file) => {
    const stat = lstatIfPresent(path.join(root, file));
    const isSure = !stat || (!stat.isDirectory() && now - stat.ctimeMs > settlingTime(stat.ctimeMs));
    return isSure ? [file, stat?.ino, stat?.mode, stat?.size, stat?.mtimeMs, stat?.ctimeMs] : undefined;
  });
  return stamps.includes(undefined) ? undefined : JSON.stringify(stamps);
}

function lstatIfPresent(file: string): fs.Stats | undefined {
  try {
    return fs.lstatSync(file);
  } catch {
    return undefined;
  }
}

/** The content id of the working files, untracked ones included. It can be compared with `diffPaths`. */
export function hashWorkingContent(
  root: string,
  bookkeeping: Bookkeeping = {},
  status: WorktreeStatus = readWorktreeStatus(root),
): string {
  const asCommitted = status.changed.filter((file) => bookkeeping[file] === 'uncommitted');
  const changed = status.changed.filter(
    (file) => (bookkeeping[file] !== 'whole' && !asCommitted.includes(file)) || status.conflicts.includes(file),
  );
  if (changed.length + status.disowned.length === 0 && status.head)
    return hashCommitContent(root, status.head, bookkeeping);
  const stamps = stampsOf(root, changed);
  const key = JSON.stringify([status.head, status.disowned, bookkeeping, stamps]);
  const cache = cacheOf<string>(root, 'working-content');
  const known = stamps && cache.get(key);
  if (known) return known;
  const content = withScratchIndex(root, (index) =>
    hashCommitContent(root, snapshotInto(root, index, changed, asCommitted), bookkeeping, index),
  );
  return stamps && stamps === stampsOf(root, changed) ? cache.set(key, content) : content;
}

/** The paths in which two content ids differ. */
export function diffContent(root: string, from: string, to: string): string[] {
  if (from === to) return [];
  const cache = cacheOf<string[]>(root, 'changes');
  return cache.get(from + to) ?? cache.set(from + to, diffPaths(root, from, to));
}
