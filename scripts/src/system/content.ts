// The content id: the git tree of the working files, less the run's bookkeeping. All proof is bound to one.
import { cacheOf } from './cache';
import { git, readBlobs } from './git';
import { type Mask, unmasked } from './masks';
import { snapshot, type WorktreeStatus, withScratchIndex, worktreeStatus } from './worktree';

/** The bookkeeping in a repository: each path, and how much of that file is bookkeeping. Plain JSON. */
export type Bookkeeping = Record<string, Mask>;

/** The content id of a commit or tree, given by its full id. */
export function contentOf(root: string, treeish: string, books: Bookkeeping): string {
  const cache = cacheOf<string>(root, 'content');
  const key = JSON.stringify([treeish, books]);
  return cache.get(key) ?? cache.set(key, withoutBookkeeping(root, treeish, books));
}

function withoutBookkeeping(root: string, treeish: string, books: Bookkeeping): string {
  const entries = Object.entries(books);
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
  return withScratchIndex(root, (index) => {
    git(root, ['read-tree', '--reset', treeish], index);
    git(root, ['update-index', '-z', '--index-info'], { ...index, input: edits.join('') });
    return git(root, ['write-tree'], index);
  });
}

/** The content id of the working files, untracked ones included. It can be compared with `changedPaths`. */
export function contentId(
  root: string,
  books: Bookkeeping = {},
  status: WorktreeStatus = worktreeStatus(root),
): string {
  const changed = status.changed.filter((file) => books[file] !== 'whole' || status.conflicts.includes(file));
  return contentOf(
    root,
    changed.length + status.disowned.length === 0 && status.head ? status.head : snapshot(root, changed),
    books,
  );
}
