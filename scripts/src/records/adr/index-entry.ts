// A new line for a folder's index, made by copying the line of the newest record there.
import path from 'node:path';
import { parseMarkdown } from '../../system/markdown/parse';
import { applyEdits, endOfLine, insertAt, type Span, startOfLine } from '../edits';
import { plain, sourceOf, spanOf } from '../fields';
import { formatRow, type Row, readTable } from '../tables';
import { type Draft, inCaseOf, renumber } from './draft';
import { DATE, DOMAIN, OTHER_DATE, STATUS } from './facts';
import type { Adr } from './read';

interface Entry extends Span {
  /** Its record's place in the folder. */
  rank: number;
  row?: Row;
  widths?: number[];
}

const LINK = /\[([^[\]]{0,300})\]\(<?([^()#>]{1,300})[^()]{0,100}\)/;
const LINKS = new RegExp(LINK, 'g');
const LEADING_ID = /^(?:[\w-]{0,20}?ADR[-\w]{0,20}?[-\s]?)?\d+(?:[\s.:–—-]+|$)/i;
const TITLE_COLUMN = /^(?:title|description|decision|name|summary)/;
const TITLE_AFTER_LINK = /^\s*[-–—:]?\s+(?=[^\s(])|^:\s*/;
/** What may come before the link in an index's bullet: the marker and an id. */
const LONGEST_LEAD = 20;

const stemOf = (file: string): string => path.posix.parse(file.replaceAll('%20', ' ')).name;

/** "ADR-007", "7. Title" or "Title", for the new record. */
function relabel(words: string, { number, title }: Draft): string {
  const id = LEADING_ID.exec(words)?.[0] ?? '';
  return renumber(id, number) + (id === words ? '' : title.replace(/[[\]]/g, '\\$&'));
}

function relink(
  markdown: string,
  file: string,
  draft: Draft,
): { before: string; link: string; after: string } | undefined {
  const match = LINK.exec(markdown);
  if (!match) return undefined;
  const [whole, words = '', target = ''] = match;
  const { dir, ext } = path.posix.parse(target);
  const label = stemOf(words) === stemOf(target) ? stemOf(file) + path.extname(words) : relabel(words, draft);
  const link = `[${label}](${dir && `${dir}/`}${stemOf(file).replaceAll(' ', '%20')}${ext})`;
  return { before: markdown.slice(0, match.index), link, after: markdown.slice(match.index + whole.length) };
}

function newRow({ cells }: Row, file: string, draft: Draft): string[] {
  const linked = cells.find(({ value }) => LINK.test(value));
  return cells.map((cell) => {
    const { label, value } = cell;
    if (cell === linked) return relink(value, file, draft)?.link ?? '';
    if (STATUS.test(label)) return inCaseOf(value, draft.status);
    if (DATE.test(label) || OTHER_DATE.test(label)) return draft.date;
    if (DOMAIN.test(label)) return draft.domain ?? '';
    if (TITLE_COLUMN.test(label)) return draft.title;
    return cell === cells[0] && LEADING_ID.test(plain(value)) ? relabel(plain(value), draft) : '';
  });
}

function newBullet(line: string, file: string, draft: Draft): string {
  const { before = '', link = '', after = '' } = relink(line, file, draft) ?? {};
  const emphasis = /^[*_]*/.exec(after)?.[0] ?? '';
  const joiner = link.includes(draft.title) ? undefined : TITLE_AFTER_LINK.exec(after.slice(emphasis.length))?.[0];
  const lead = before.replace(/\d+/g, (old) =>
    /^\s*\d+[.)]\s*$/.test(before) ? String(Number(old) + 1) : renumber(old, draft.number),
  );
  return lead + link + emphasis + (joiner ? joiner + draft.title : '');
}

/** The index with the new record in its longest list of records, or undefined if it has no such list. */
export function withIndexEntry(text: string, adrs: Adr[], file: string, draft: Draft): string | undefined {
  const ranks = new Map(adrs.map((adr, rank) => [stemOf(adr.file), rank]));
  const ranked = (span: Span, more: Partial<Entry> = {}): Entry[] => {
    const [first] = sourceOf(text, span).matchAll(LINKS);
    const rank = ranks.get(stemOf(first?.[2] ?? ''));
    const isProse = !more.row && (first?.index ?? 0) > LONGEST_LEAD;
    return rank === undefined || isProse ? [] : [{ start: span.start, end: span.end, rank, ...more }];
  };
  const lists = parseMarkdown(text).map((node) => {
    if (node.type === 'list') return node.children.flatMap((item) => ranked(spanOf(item)));
    const table = node.type === 'table' ? readTable(text, node) : undefined;
    return table?.rows.flatMap((row) => ranked(row, { row, widths: table.widths })) ?? [];
  });
  const entries = lists.toSorted((a, b) => a.length - b.length).at(-1) ?? [];
  const [first, last] = [entries[0], entries.at(-1)];
  if (!first || !last) return undefined;
  const model = first.rank > last.rank ? first : last;
  const start = startOfLine(text, model.start);
  const line = model.row
    ? formatRow(newRow(model.row, file, draft), model.widths)
    : newBullet(text.slice(start, endOfLine(text, start)), file, draft);
  return applyEdits(text, [
    model === last ? insertAt(endOfLine(text, last.end), `\n${line}`) : insertAt(start, `${line}\n`),
  ]);
}
