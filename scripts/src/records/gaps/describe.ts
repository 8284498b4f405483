import { oneLine, shorten } from '../../system/strings';
import { formatTable } from '../tables';
import type { GapList } from './index';

export function describeGaps({ files, open, resolved, warnings }: GapList): string {
  if (files.length + warnings.length === 0) {
    return 'This project keeps no known-gaps file.\nTo start one: elves gaps add KIND TITLE --reason WHY';
  }
  const rows = open.map(({ ref, title, source, next }) => [
    ref,
    ...[title, source, next].map((words) => shorten(words, 100)),
  ]);
  const read = files.map(({ file, status }) => `${oneLine(file)} (${status})`).join(', ');
  return [
    ...(open.length > 0 ? [formatTable(['ID', 'Title', 'Source', 'Suggested next step'], rows), ''] : []),
    ...(files.length > 0 ? [`${open.length} open and ${resolved.length} resolved in ${read}.`] : []),
    ...warnings,
    ...(open.length > 0 ? ['Next: elves gaps resolve ID, or take them up with elves plan new NAME'] : []),
  ].join('\n');
}
