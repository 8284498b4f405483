// Which lines differ between two versions of a file.
import { git } from '../../system/git';

export interface Hunk {
  /** The first added line in the new version, from 1. With nothing added, the line before the removal. */
  line: number;
  added: string[];
  removed: string[];
}

export function diffBlobs(root: string, before: string, after: string): Hunk[] {
  const flags = ['-U0', '--inter-hunk-context=0', '--text', '--no-ext-diff', '--no-textconv', '--no-color'];
  const hunks: Hunk[] = [];
  for (const line of git(root, ['diff', ...flags, '--ignore-space-at-eol', before, after]).split('\n')) {
    const start = /^@@ -\S+ \+(\d+)/.exec(line)?.[1];
    if (start) hunks.push({ line: Number(start), added: [], removed: [] });
    else if (line.startsWith('+')) hunks.at(-1)?.added.push(line.slice(1));
    else if (line.startsWith('-')) hunks.at(-1)?.removed.push(line.slice(1));
  }
  return hunks;
}

export const touchedLines = (hunks: Hunk[]): Set<number> =>
  new Set(hunks.flatMap(({ line, added }) => (added.length > 0 ? added.map((_, i) => line + i) : [line])));

/** For each file's hunks, the added lines that the change did not just move or indent. */
export function freshLines(files: Hunk[][]): Set<number>[] {
  const removed = new Map<string, number>();
  for (const text of files.flat().flatMap((hunk) => hunk.removed))
    removed.set(text.trim(), (removed.get(text.trim()) ?? 0) + 1);
  const isFresh = (text: string): boolean => {
    const left = removed.get(text) ?? 0;
    if (left > 0) removed.set(text, left - 1);
    return left === 0 && /[\p{L}\p{N}]/u.test(text);
  };
  return files.map(
    (hunks) =>
      new Set(hunks.flatMap(({ line, added }) => added.flatMap((text, i) => (isFresh(text.trim()) ? line + i : [])))),
  );
}
