// What an edit did, in a form that is the same wherever it was made.
import { shortId } from '../system/hash';
import { oneLine, shorten } from '../system/strings';
import { matchBy } from './collections';
import type { Finding } from './types';

export type Edit = Required<Pick<Finding, 'before' | 'after' | 'edit'>>;

const MAX_WORDS = 40;
const PIECE = /[\p{L}\p{N}_]+|[^\s,:"']/gu;

export const excerpt = (text: string): string => shorten(oneLine(text), 100);

/** Long texts are quoted from just before the place where they differ. */
export function contrast(a: string, b: string): [string, string] {
  let common = 0;
  while (common < a.length && a[common] === b[common]) common++;
  const from = (text: string): string => excerpt(common > 70 ? `…${text.slice(common - 40)}` : text);
  return [from(a), from(b)];
}

/** What is left of each list when their common beginning and end are taken away. */
export function difference(a: string[], b: string[]): { start: number; removed: string[]; added: string[] } {
  let [start, end] = [0, 0];
  const shortest = Math.min(a.length, b.length);
  while (start < shortest && a[start] === b[start]) start++;
  while (start + end < shortest && a.at(-1 - end) === b.at(-1 - end)) end++;
  return { start, removed: a.slice(start, a.length - end), added: b.slice(start, b.length - end) };
}

/** The distinct items that one list has more of than the other. */
export function surplus(before: string[], after: string[]): { lost: string[]; gained: string[] } {
  const { lost, gained } = matchBy(before, after, (item) => `=${item}`);
  return { lost: [...new Set(lost)], gained: [...new Set(gained)] };
}

/** `"#a"` to `"a"` has the words of `"#b"` to `"b"`. A message in which only figures changed is known by its wording. */
function wordsOf(before: string, after: string): string[] {
  const [old, now] = [before, after].map((text) => text.replace(/\d+/g, '0'));
  if (old && old === now && /\p{L}{2} /u.test(old)) return [`~${shortId(old)}`];
  const { lost, gained } = surplus(before.match(PIECE) ?? [], after.match(PIECE) ?? []);
  if (before !== after && before.replace(/\s/g, '') === after.replace(/\s/g, '')) return ['~spacing'];
  const words = [...lost.map((word) => `-${word}`), ...gained.map((word) => `+${word}`)].sort();
  return words.length > MAX_WORDS ? [`~${shortId(words.join())}`] : words;
}

export function editBetween(before: string, after: string): Edit {
  const [from, to] = contrast(before, after);
  return { before: from, after: to, edit: wordsOf(before, after) };
}

export function describeEdit({ before, after }: Pick<Finding, 'before' | 'after'>): string {
  if (before && after) return `${before} became ${after}`;
  return before ? `${before} was taken out` : after ? `${after} was added` : 'its order or spacing changed';
}
