import { today } from '../../system/clock';
import { applyEdits, type Edit } from '../edits';
import { type Field, findField, plain, sourceOf } from '../fields';
import { kindNamed, kindsTagged } from './kinds';
import { distinct, type GapsDocument, type Item } from './read';

const NUMBER = /\d+/;
const ISO_DATE = /\d{4}-\d\d-\d\d/;

function replaceIn(text: string, field: Field | undefined, pattern: RegExp, value: string | number): Edit[] {
  const match = field && pattern.exec(sourceOf(text, field));
  if (!field || !match) return [];
  const start = field.start + match.index;
  return [{ start, end: start + match[0].length, text: String(value) }];
}

function countEdits(text: string, cells: Field[], items: Item[]): Edit[] {
  const name = plain(cells[0]?.value ?? '');
  const kind = kindNamed(name) ?? kindNamed(plain(cells[1]?.value ?? ''));
  if (!kind && !/^total/i.test(name)) return [];
  // The author may have counted an item whose kind is not known here, so their figure stands.
  if (kind && items.some(({ gap }) => !gap.kind)) return [];
  const counted = items.filter(({ gap }) => !kind || gap.kind === kind || kindsTagged(gap.title).includes(kind));
  const open = counted.filter((item) => item.open).length;
  return [
    ...replaceIn(text, findField(cells, /^(?:open|count)/), NUMBER, open),
    ...replaceIn(text, findField(cells, /^(?:resolved|closed)/), NUMBER, counted.length - open),
    ...replaceIn(text, findField(cells, /^total/), NUMBER, counted.length),
  ];
}

/** Brings the date and the counts up to date: those of the whole file, and of the releases that changed. */
export function recount({ text, sections, items, header }: GapsDocument, releases: string[]): string {
  const all = distinct(items);
  const counts = sections
    .filter(({ role, release }) => role === 'summary' && (release === '' || releases.includes(release)))
    .flatMap(({ tables, release }) => {
      const own = all.filter(({ section }) => release === '' || section.release === release);
      return tables.flatMap(({ rows }) => rows.flatMap(({ cells }) => countEdits(text, cells, own)));
    });
  return applyEdits(text, [
    ...counts,
    ...replaceIn(text, findField(header, /^open(?: items)?$/), /^\d+/, all.filter(({ open }) => open).length),
    ...replaceIn(text, findField(header, /^(?:last )?updated$/), ISO_DATE, today()),
  ]);
}
