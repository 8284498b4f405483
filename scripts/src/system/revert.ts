// Works out the tree in which some changes are undone. It touches neither the working files nor the index.
import fs from 'node:fs';
import { git, gitBytes, readBlobs, splitNul, tryGit } from './git';
import { writableStatePath } from './layout';
import { withScratchIndex } from './worktree';

/** Two trees or commits: before a change, and after it. */
export type Span = [before: string, after: string];

/** A file's "MODE ID", or undefined where there is no file. */
type Entry = string | undefined;

/** The stretches of a branch's own commits between two points, newest first. `others` are left out, and so are merges of them. */
export function findOwnSpans(root: string, from: string, to: string, others: string[]): Span[] {
  const spans: Span[] = [];
  for (const line of git(root, ['rev-list', '--first-parent', '--parents', `${from}..${to}`]).split('\n')) {
    const [commit, parent, merged] = line.split(' ');
    const last = spans.at(-1);
    if (!commit || !parent || others.includes(commit) || (merged && others.includes(merged))) continue;
    if (last?.[0] === commit) last[0] = parent;
    else spans.push([parent, commit]);
  }
  return spans;
}

function changesIn(root: string, [before, after]: Span): Map<string, [Entry, Entry]> {
  const fields = splitNul(git(root, ['diff-tree', '-r', '-z', '--no-renames', before, after]));
  const entry = (mode?: string, id?: string): Entry => (mode === '000000' ? undefined : `${mode} ${id}`);
  const changes = new Map<string, [Entry, Entry]>();
  for (let i = 0; i < fields.length; i += 2) {
    const [oldMode, newMode, oldId, newId] = (fields[i] ?? '').slice(1).split(' ');
    changes.set(fields[i + 1] ?? '', [entry(oldMode, oldId), entry(newMode, newId)]);
  }
  return changes;
}

function mergeFile(root: string, entries: string[]): Entry {
  const files = readBlobs(
    root,
    entries.map((entry) => entry.slice(7)),
  ).map((blob, i) => {
    const file = writableStatePath(root, 'cache', `merge-${i}`);
    fs.writeFileSync(file, blob ?? '');
    return file;
  });
  if (tryGit(root, ['merge-file', '--quiet', ...files]) === undefined) return undefined;
  const id = gitBytes(root, ['hash-object', '-w', '--no-filters', '--', files[0] ?? ''])
    .toString()
    .trim();
  return `${entries[0]?.slice(0, 6)} ${id}`;
}

/** `tree` with the spans undone in order, but for the paths in `spare`; or the files in which later work conflicts. */
export function revertedTree(
  root: string,
  tree: string,
  spans: Span[],
  spare: string[],
): { tree: string; conflicts: string[] } {
  const conflicts: string[] = [];
  let result = tree;
  for (const span of spans) {
    const since = changesIn(root, [span[1], result]);
    const edits = [...changesIn(root, span)].flatMap(([file, [before, after]]) => {
      const now = since.has(file) ? since.get(file)?.[1] : after;
      if (spare.includes(file) || now === before) return [];
      if (now === after) return `${before ?? `0 ${'0'.repeat(tree.length)}`}\t${file}\0`;
      const merged = now && after && before && mergeFile(root, [now, after, before]);
      if (!merged) conflicts.push(file);
      return merged ? `${merged}\t${file}\0` : [];
    });
    result = withScratchIndex(root, (index) => {
      git(root, ['read-tree', '--reset', result], index);
      git(root, ['update-index', '-z', '--index-info'], { ...index, input: edits.join('') });
      return git(root, ['write-tree'], index);
    });
  }
  return { tree: result, conflicts };
}
