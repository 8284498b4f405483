// Many edits of one kind, shown once.
import { shortId } from '../system/hash';
import { count, listSome } from '../system/strings';
import { groupBy, likeness } from './collections';
import { describeEdit } from './edits';
import type { Finding, FindingKind, GroupedFinding } from './types';

/** Fewer are listed one by one, by name. */
const MANY_TESTS = 6;
const ALIKE = 0.4;
const NEIGHBOURS = 30;
const NOUNS: Partial<Record<FindingKind, string>> = {
  'test-deleted': 'test',
  'assertion-removed': 'assertion',
  'assertion-changed': 'assertion',
  'snapshot-rewritten': 'snapshot',
};

/** "11 assertions and 2 snapshots in 3 files" */
function extentOf(members: Finding[]): string {
  const places = members.filter(({ kind }) => NOUNS[kind]);
  const counts = [...groupBy(places, ({ kind }) => NOUNS[kind] ?? '')].map(([noun, all]) => count(all.length, noun));
  const files = new Set(places.map(({ file }) => file)).size;
  return counts.join(' and ') + (files > 1 ? ` in ${files} files` : '');
}

function describeGroup(first: Finding, members: Finding[], gone: string[]): string {
  if (members.every(({ line, message }) => line === first.line && message === first.message)) return first.message;
  if (first.nature === 'removed-with-code')
    return `lost ${extentOf(members)} with the code under test: ${listSome(gone)} went in the same change`;
  if (first.kind === 'test-deleted') return `${first.message} and ${count(members.length - 1, 'other test')}`;
  const isUniform = members.every(({ before, after }) => before === first.before && after === first.after);
  const what = first.nature === 'changed' ? 'changed' : 'was loosened';
  return `${what}: ${describeEdit(first)}${isUniform ? ',' : ', and the like,'} in ${extentOf(members)}`;
}

/** One assertion can make several claims, whose findings read the same. */
function keyOf({ kind, nature, gone, edit, file, line, message }: Finding, emptied: Set<string>): string {
  if (gone) return `gone ${gone[0]}`;
  if (kind === 'test-deleted' && emptied.has(file)) return `deleted ${file}`;
  return edit?.length ? `${nature} ${edit.join(' ')}` : `${file}:${line} ${message}`;
}

/** Most of the words are the same, as when every message gained "for GET" and its own address. */
function isAlike(a: Finding, b: Finding): boolean {
  const [ours, theirs] = [new Set(a.edit), new Set(b.edit)];
  const shared = [...ours].filter((word) => theirs.has(word) && /\p{L}/u.test(word));
  return a.nature === b.nature && shared.length >= 2 && likeness(ours, theirs) >= ALIKE;
}

/** Groups join when they begin in the same file with edits that are alike. */
function joinAlike(groups: Finding[][]): Finding[][] {
  const joined: Finding[][] = [];
  for (const group of groups) {
    const first = group[0] as Finding;
    const host = joined.slice(-NEIGHBOURS).find(([other]) => other?.file === first.file && isAlike(other, first));
    if (host) for (const member of group) host.push(member);
    else joined.push(group);
  }
  return joined;
}

/** In the order of each group's first finding. A finding that stands alone keeps its id. */
export function groupFindings(findings: Finding[]): GroupedFinding[] {
  const deleted = groupBy(
    findings.filter(({ kind, gone }) => kind === 'test-deleted' && !gone),
    ({ file }) => file,
  );
  const emptied = new Set([...deleted].flatMap(([file, { length }]) => (length >= MANY_TESTS ? [file] : [])));
  return joinAlike([...groupBy(findings, (finding) => keyOf(finding, emptied)).values()]).map(
    (members): GroupedFinding => {
      const first = members[0] as Finding;
      const { edit: _, ...shown } = first;
      if (members.length === 1) return shown;
      const gone = [...new Set(members.flatMap((member) => member.gone ?? []))];
      return {
        ...shown,
        // Made from its members, so that an id that was shown never comes to stand for more.
        id: shortId('group', members.map(({ id }) => id).join()),
        message: describeGroup(first, members, gone),
        ...(gone.length > 0 && { gone }),
        members: members.map(({ id, file, line, message }) => ({ id, file, line, message })),
      };
    },
  );
}
