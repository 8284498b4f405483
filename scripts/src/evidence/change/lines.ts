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

/** For each file's hunks, the added lines that the change did not just move, indent or respell. */
export function freshLines(files: Hunk[][], respell: (old: string) => string): Set<number>[] {
  const removed = new Map<string, number>();
  for (const old of files.flat().flatMap((hunk) => hunk.removed))
    for (const text of new Set([old.trim(), respell(old.trim())])) removed.set(text, (removed.get(text) ?? 0) + 1);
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
