// What the headings above a batch say of it: "Deferred tasks", or the Done column of a board.
import { leadingStatus, type Progress } from '../system/markdown/status-words';
import { type Entry, inherit, RANK } from './entries';
import { parseNumbered } from './numbering';
import type { CarriedKind } from './types';
import { DEFERRED_GROUP, OPTIONAL_GROUP } from './vocabulary';

export interface Group {
  carried?: CarriedKind;
  progress?: Progress;
}

/** A heading or a label without its number, its icon and its colon. */
export const bareName = (text: string): string =>
  (parseNumbered(text)?.title || text).slice(0, 300).replace(/^[^\p{L}([]+|[:：.\s]{1,9}$/gu, '');

export function groupKindOf(name: string): CarriedKind | undefined {
  return DEFERRED_GROUP.test(name) ? 'deferred' : OPTIONAL_GROUP.test(name) ? 'nice-to-have' : undefined;
}

function columnOf(name: string): Progress | undefined {
  const words = name.replace(/ (?:tasks|items|work|stories|tickets)$| \(\d+\)$/i, '');
  const status = words === '' ? undefined : leadingStatus(words);
  return status?.length === words.length && status.progress !== 'set_aside' ? status.progress : undefined;
}

/** For each entry, the group that the entries above it make. */
export function groupsAbove(entries: Entry[]): Group[] {
  return inherit<{ own: Group; above: Group }>(entries, { own: {}, above: {} }, (entry, { own: above }) => {
    const leadsIn = entry.rank === RANK.field && entry.value === '';
    if (entry.rank === 1 || (entry.rank > RANK.bold && !leadsIn)) return { own: above, above };
    const name = bareName(entry.text);
    const progress = entry.type === 'heading' && !parseNumbered(entry.text) ? columnOf(name) : undefined;
    return { own: { carried: groupKindOf(name) ?? above.carried, progress: progress ?? above.progress }, above };
  }).map(({ above }) => above);
}
