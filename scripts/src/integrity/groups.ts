// Many edits of one kind, shown once.
import { shortId } from '../system/hash';
import { count, listSome } from '../system/strings';
import { groupBy } from './collections';
import { describeEdit } from './edits';
import type { Finding, FindingKind, GroupedFinding } from './types';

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
  if (first.nature === 'removed-with-code')
    return `lost ${extentOf(members)} with the code under test: ${listSome(gone)} went in the same change`;
  const isUniform = members.every(({ before, after }) => before === first.before && after === first.after);
  const what = first.nature === 'changed' ? 'changed' : 'was loosened';
  return `${what}: ${describeEdit(first)}${isUniform ? ',' : ', and the like,'} in ${extentOf(members)}`;
}

/** In the order of each group's first finding. A finding that stands alone keeps its id. */
export function groupFindings(findings: Finding[]): GroupedFinding[] {
  const keyOf = ({ id, nature, edit }: Finding): string => (edit ? `${nature} ${edit}` : id);
  return [...groupBy(findings, keyOf)].map(([key, members]): GroupedFinding => {
    const first = members[0] as Finding;
    const { edit: _, ...shown } = first;
    if (members.length === 1) return shown;
    const gone = [...new Set(members.flatMap((member) => member.gone ?? []))];
    return {
      ...shown,
      // Made from its members, so that an id that was shown never comes to stand for more.
      id: shortId(key, members.map(({ id }) => id).join()),
      message: describeGroup(first, members, gone),
      ...(gone.length > 0 && { gone }),
      members: members.map(({ id, file, line, message }) => ({ id, file, line, message })),
    };
  });
}
