import type { ListItem, Paragraph } from 'mdast';
import { badInput } from '../../system/errors';
import { oneLine, shorten } from '../../system/strings';
import type { Span } from '../edits';
import { type Field, fieldsOf, findField, linesOf, plain, sourceOf, spanOf } from '../fields';
import type { Row, Table } from '../tables';
import { type GapKind, kindNamed, kindsTagged } from './kinds';
import { type Lead, readLead, readOutline, type Section } from './outline';

/** Its words are Markdown, as the file has them. */
export interface Gap {
  id: string;
  kind: GapKind | null;
  title: string;
  source: string;
  plan: string;
  reason: string;
  next: string;
  resolved_in: string;
}

export interface Item extends Span {
  gap: Gap;
  open: boolean;
  shape: 'heading' | 'row' | 'bullet';
  section: Section;
}

export interface GapsDocument {
  text: string;
  sections: Section[];
  items: Item[];
  /** The fields above the first section, such as Status. */
  header: Field[];
  finalized: boolean;
}

/** What each part of an item is called, as a field or as a column. */
export const LABELS = {
  id: /^(?:(?:gap |item )?id|#|ref)$/,
  kind: /^(?:category|class|kind|type)/,
  title: /^(?:title|item|gap|summary|description)$/,
  source: /^(?:source|phase|origin|found in)/,
  plan: /^plan/,
  reason: /^(?:reason|why|notes?$|details?$|resolution$)/,
  next: /^(?:suggested|next|action|follow)/,
  resolved_in: /^(?:resolved|closed|fixed)/,
};
export const STATUS = /^(?:status|state)$/;

const SETTLED = '(?:resolved|closed|fixed|done|migrated|transferred|superseded|withdrawn)';
const SETTLED_VALUE = new RegExp(`^[^\\p{L}]{0,9}${SETTLED}\\b`, 'iu');
const SETTLED_IN_CAPITALS = new RegExp(`(?:^|[-–—:([✅] ?)${SETTLED.toUpperCase()}\\b`, 'u');
const SETTLED_ASIDE = new RegExp(
  `(?:[([]|[-–—] )${SETTLED}(?:[)\\]]|$|(?<!done|fixed) (?:to|by|on)\\b| in\\b| \\d| \\()`,
  'i',
);
const STRUCK = /^(?:#+ |\| ?|[-*+] )?(?:[*_]{0,2}~~|✅|\[[xX]\])/;
const BULLET = /^(?:[-*+]|\d+[.)])\s+(?:\[[ xX]\]\s+)?/;
const SOME_ID = /^(?=.*\d)[\p{L}\p{N}][\w.-]{0,40}$/u;

function makeItem(text: string, lead: Lead, fields: Field[], place: Omit<Item, 'gap' | 'open'>): Item {
  const value = (label: RegExp): string => oneLine(findField(fields, label)?.value ?? '');
  const reason = value(/^reason/) || value(LABELS.reason);
  const gap: Gap = {
    id: lead.id,
    kind: kindNamed(lead.id) ?? kindNamed(plain(value(LABELS.kind))) ?? kindsTagged(lead.title)[0] ?? null,
    title:
      value(LABELS.title) && place.shape === 'row' ? value(LABELS.title) : oneLine(lead.title) || shorten(reason, 100),
    source: value(LABELS.source),
    plan: value(LABELS.plan),
    reason,
    next: value(LABELS.next),
    resolved_in: value(LABELS.resolved_in),
  };
  const title = plain(gap.title);
  const settled =
    place.section.role === 'resolved' ||
    STRUCK.test(text.slice(place.start, place.start + 16)) ||
    SETTLED_VALUE.test(value(STATUS)) ||
    SETTLED_IN_CAPITALS.test(title) ||
    SETTLED_ASIDE.test(title);
  return { ...place, gap, open: !settled };
}

function rowItem(text: string, row: Row, table: Table, section: Section): Item[] {
  const column = findField(row.cells, LABELS.id);
  const words = (column ?? row.cells[0])?.value ?? '';
  const bare = column && section.role && SOME_ID.test(plain(words));
  const lead = bare
    ? { id: plain(words), separator: '', title: '' }
    : (readLead(words, section.role) ?? readLead(plain(words), section.role));
  if (!lead || table.header.cells.length < 2) return [];
  const cells = row.cells.filter((cell) => cell !== (column ?? row.cells[0]));
  return [makeItem(text, lead, cells, { start: row.start, end: row.end, shape: 'row', section })];
}

/** In a paragraph only a bold id begins an item; a plain one begins a sentence about it. */
function bulletItem(text: string, node: ListItem | Paragraph, section: Section): Item[] {
  const line = linesOf(text, spanOf(node))[0]?.line ?? '';
  if (node.type === 'paragraph' && !line.startsWith('**')) return [];
  const lead = readLead(line.replace(BULLET, ''), section.role);
  return lead ? [makeItem(text, lead, fieldsOf(text, node), { ...spanOf(node), shape: 'bullet', section })] : [];
}

/** An item takes in its subsections. Prose after the last item's list of fields is about them all. */
function headingItem(text: string, lead: Lead, parts: Section[], following: Section | undefined): Item[] {
  const [section] = parts;
  if (!section) return [];
  const fields = parts.flatMap(({ blocks }) => blocks.flatMap((block) => fieldsOf(text, block)));
  const lastOwn = section.blocks.findLast((block) => block.type !== 'paragraph' || fieldsOf(text, block).length > 0);
  const endsAtList = parts.length === 1 && section.tables.length === 0 && !following?.lead && lastOwn?.type === 'list';
  const end = endsAtList ? spanOf(lastOwn).end : (parts.at(-1) ?? section).last;
  // With no field for it, the item's own prose is its reason, which has to outlive the item being resolved.
  const prose = section.blocks.filter(
    (block) => block.type === 'paragraph' && spanOf(block).end <= end && fieldsOf(text, block).length === 0,
  );
  const told = {
    label: 'details',
    value: prose.map((block) => sourceOf(text, spanOf(block))).join(' '),
    start: end,
    end,
  };
  return [makeItem(text, lead, [...fields, told], { start: section.start, end, shape: 'heading', section })];
}

function listedItems(text: string, section: Section): Item[] {
  const rows = section.tables.flatMap((table) => table.rows.flatMap((row) => rowItem(text, row, table, section)));
  if (rows.length > 0) return rows;
  return section.blocks
    .flatMap<ListItem | Paragraph>((block) =>
      block.type === 'list' ? block.children : block.type === 'paragraph' ? [block] : [],
    )
    .flatMap((node) => bulletItem(text, node, section));
}

function readItems(text: string, sections: Section[]): Item[] {
  const hasOpenSection = sections.some(({ role }) => role === 'open');
  return sections.flatMap((section, index) => {
    if (section.lead) {
      let after = index + 1;
      while ((sections[after]?.depth ?? 0) > section.depth && !sections[after]?.lead) after++;
      return headingItem(text, section.lead, sections.slice(index, after), sections[after]);
    }
    const holdsItems = section.role ? section.role !== 'summary' : !hasOpenSection;
    return holdsItems && !section.parent?.lead ? listedItems(text, section) : [];
  });
}

/** An item that is listed twice, as in a table and again under its own heading, counts once. */
export function distinct(items: Item[]): Item[] {
  const key = ({ section, gap, open }: Item): string => `${section.release} ${gap.id} ${open}`;
  return [...new Map(items.map((item) => [key(item), item])).values()];
}

export function readGaps(text: string, name: string): GapsDocument {
  const sections = readOutline(text);
  const items = readItems(text, sections);
  if (items.length === 0 && !sections.some(({ role }) => role === 'open' || role === 'resolved')) {
    throw badInput(
      `${name} is not a known-gaps file that Elves understands, and is left alone.`,
      'Give it an "Open Items" heading, with items such as "### DF-1 - Title".',
    );
  }
  const firstPart = sections.findIndex(({ role, lead, release }) => role || lead || release);
  const top = sections.slice(0, firstPart < 0 ? undefined : firstPart);
  const header = top.flatMap(({ blocks }) => blocks.flatMap((block) => fieldsOf(text, block)));
  const finalized = /^[^\p{L}]*final/iu.test(findField(header, STATUS)?.value ?? '');
  return { text, sections, items, header, finalized };
}
