// Stored snapshots and golden files that were changed or removed. New and renamed ones raise nothing.
import { oneLine, shorten } from '../system/strings';
import type { Change, Version } from './changes';
import { matchBy } from './collections';
import type { Weakening } from './types';

export const SNAPSHOT_FILE =
  /\.(?:snap|snapshot|ambr|golden|(?:approved|verified)\.\w+)$|(?:^|\/)(?:__(?:\w+_)?snapshots__|[^/]+-snapshots|goldens?)\/|(?:^|\/)tests?\/(?:.*\/)?[^/]+\.(?:stderr|stdout)$/;

/** Files that hold many snapshots: Jest's and Vitest's, then syrupy's. */
const ENTRY = /^exports\[`(.*)`\] = |^# name: (.*)/gm;
const INSTA_HEADER = /^---\n[\s\S]*?\n---\n/;
const TRIVIA = /\\(?=")|\b(?:Object|Array) (?=[{[])|^# ---$/gm;

interface Snapshot {
  file: string;
  name: string;
  line: number;
  content: string;
}

function snapshotsOf(file: string, version?: Version): Snapshot[] {
  if (!version) return [];
  const { text, blob } = version;
  if (text === undefined || text.includes('\0')) return [{ file, name: '', line: 1, content: blob }];
  const entries = [...text.matchAll(ENTRY)];
  if (entries.length === 0)
    return [{ file, name: '', line: 1, content: `=${text.replace(INSTA_HEADER, '').trimEnd()}` }];
  let line = 1;
  return entries.map((entry, i) => {
    line += text.slice(entries[i - 1]?.index ?? 0, entry.index).split('\n').length - 1;
    const content = text.slice(entry.index + entry[0].length, entries[i + 1]?.index).replace(TRIVIA, '');
    return { file, name: entry[1] ?? entry[2] ?? '', line, content: `=${content.trim()}` };
  });
}

export function compareSnapshots(changes: Change[]): Weakening[] {
  const files = changes.filter(({ file }) => SNAPSHOT_FILE.test(file));
  const place = ({ file, name }: Snapshot): string => `${file}\0${name}`;
  const moved = matchBy(
    files.flatMap(({ file, before }) => snapshotsOf(file, before)),
    files.flatMap(({ file, after }) => snapshotsOf(file, after)),
    (snapshot) => place(snapshot) + snapshot.content,
    ({ content }) => content,
  );
  const { pairs, lost } = matchBy(moved.lost, moved.gained, place);
  const finding = ({ file, name, line }: Snapshot, verb: string, content: string): Weakening => ({
    kind: 'snapshot-rewritten',
    file,
    line,
    message: name ? `had the snapshot "${shorten(oneLine(name), 100)}" ${verb}` : `is a snapshot that was ${verb}`,
    identity: [name, content],
  });
  return [
    ...pairs.map(([, now]) => finding(now, 'rewritten', now.content)),
    ...lost.map((old) => finding(old, 'removed', '')),
  ];
}
