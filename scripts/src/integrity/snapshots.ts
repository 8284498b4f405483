// Stored snapshots and golden files that were changed or removed. New and renamed ones raise nothing.
import path from 'node:path';
import { oneLine, shorten } from '../system/strings';
import type { Change, Version } from './changes';
import { matchBy } from './collections';
import { describeEdit, type Edit, editBetween, surplus } from './edits';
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
  isText: boolean;
}

function snapshotsOf(file: string, version?: Version): Snapshot[] {
  if (!version) return [];
  const { text, blob } = version;
  if (text === undefined || text.includes('\0')) return [{ file, name: '', line: 1, content: blob, isText: false }];
  const entries = [...text.matchAll(ENTRY)];
  if (entries.length === 0)
    return [{ file, name: '', line: 1, content: `=${text.replace(INSTA_HEADER, '').trimEnd()}`, isText: true }];
  let line = 1;
  return entries.map((entry, i) => {
    line += text.slice(entries[i - 1]?.index ?? 0, entry.index).split('\n').length - 1;
    const content = text.slice(entry.index + entry[0].length, entries[i + 1]?.index).replace(TRIVIA, '');
    return { file, name: entry[1] ?? entry[2] ?? '', line, content: `=${content.trim()}`, isText: true };
  });
}

/** The lines that went and came, each once: a new field in every object of a snapshot is one line. */
function editOf(old: Snapshot, now: Snapshot): Edit {
  const linesOf = ({ content }: Snapshot): string[] =>
    content
      .slice(1)
      .replace(/^`|`;$/g, '')
      .split('\n')
      .map((line) => line.trim().replace(/,$/, ''));
  const { lost, gained } = surplus(linesOf(old), linesOf(now));
  return editBetween(lost.join(' '), gained.join(' '));
}

/** `ofTests` are the findings in the tests themselves. A snapshot goes with a test that went with its code. */
export function compareSnapshots(changes: Change[], ofTests: Weakening[]): Weakening[] {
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
  const rewritten = ([old, now]: [Snapshot, Snapshot]): Weakening => {
    const found: Weakening = { ...finding(now, 'rewritten', now.content), nature: 'changed' };
    if (!old.isText || !now.isText)
      return { ...found, before: 'an image or other data', after: 'another', edit: ['~binary'] };
    const edit = editOf(old, now);
    return { ...found, ...edit, message: `${found.message}: ${describeEdit(edit)}` };
  };
  const retired = ofTests.filter(({ kind, nature }) => kind === 'test-deleted' && nature === 'removed-with-code');
  const removed = (old: Snapshot): Weakening => {
    const isOwner = ({ file, identity: [name] }: Weakening): boolean =>
      Boolean(name) && old.file.includes(path.posix.parse(file).name) && `${old.name} ${old.file}`.includes(name ?? '');
    const { nature, gone } = retired.find(isOwner) ?? {};
    return { ...finding(old, 'removed', ''), ...(nature && { nature, gone }) };
  };
  return [...pairs.map(rewritten), ...lost.map(removed)];
}
