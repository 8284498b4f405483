// A Markdown file as a flat run of headings, list items, lines of prose, code and table rows.
import v8 from 'node:v8';
import type { ListItem, Nodes, RootContent, Table } from 'mdast';
import { streamBlocks } from '../system/markdown/parse';
import { type Line, scanLines } from '../system/markdown/sections';
import { boxOf } from '../system/markdown/ticks';
import { readTextFile, type TextFile } from '../system/text';

export interface Entry {
  type: 'heading' | 'item' | 'text' | 'code' | 'row';
  file: string;
  line: number;
  endLine: number;
  /** An entry holds those after it that have a higher rank. Headings have their depth. */
  rank: number;
  /** Plain words, with inline code still in backticks. For code, the code. */
  text: string;
  /** The words that open a field, as in "**Files:** a.ts", and what follows them. */
  label?: string;
  value: string;
  links: string[];
  box?: { mark: string; offset: number; starred: boolean };
  /** An item's number in an ordered list. */
  ordinal?: string;
  language?: string;
  cells?: string[];
  header?: string[];
}

export interface Document {
  file: string;
  source: TextFile;
  lines: Line[];
  entries: Entry[];
}

/** Below the six depths of heading: a bold line, a field, a list item (and one more for each level), anything else. */
export const RANK = { bold: 7, field: 8, item: 9, leaf: 1000 };

const BOLD_LEAD = /^\*\*([^*]{1,200})\*\*[ \t]*([:：]?)(.*)$/s;
const PLAIN_LABEL = /^([\p{L}][\p{L} _/()-]{0,39})[:：](?!\/)(.*)$/su;
/** These open a section even with no colon and no bold. */
const BARE_LABEL = /^(?:(?:acceptance|success) criteria|definition of done|verification|validation|tasks|files)$/i;
/** A line shorter than this was ended on purpose, not wrapped. */
const WRAPPED = 50;
const LONG_TEXT = 500_000;
const NUMBERED_LINE = /^\p{L}{1,20} ?\d[\w.]*(?:[:：]| [-–—(])/u;
const BOX_TEXT = /^`?\[.\ufe0f?\]`?(\*(?!\*))?\s*/u;
const ORDINAL = /^[ \t>]*(\d+)[.)]/;
const LONE_TAG = /^<\/?(?!pre|script|style)[a-z][\w-]*(?: [^<>\r\n]*)?>(?:[^<>\r\n]*<\/summary>)?[ \t]*$/gim;

function inline(node: Nodes, links: string[]): string {
  if (node.type === 'inlineCode') return `\`${node.value.replaceAll('\n', ' ')}\``;
  if (node.type === 'text') return node.value.normalize();
  if (node.type === 'break') return '\n';
  if (node.type === 'html') return node.value.startsWith('<!--') ? '' : node.value;
  if (node.type === 'link') links.push(node.url);
  const inner = 'children' in node ? node.children.map((child) => inline(child, links)).join('') : '';
  return node.type === 'strong' ? `**${inner}**` : inner;
}

const plain = (marked: string): string =>
  marked
    .replace(/(`[^`]*`)|\*\*/g, '$1')
    .replace(/\s+/g, ' ')
    .trim();

function fieldOf(marked: string): Pick<Entry, 'text' | 'label' | 'value'> {
  const text = plain(marked);
  const [, bold = '', colon, rest = ''] = BOLD_LEAD.exec(marked) ?? [];
  if (colon || /[:：]$/.test(bold)) return { text, label: bold.replace(/[:：]$/, '').trim(), value: plain(rest) };
  if (BARE_LABEL.test(marked)) return { text, label: text, value: '' };
  const [, label, value = text] = PLAIN_LABEL.exec(text) ?? [];
  return { text, label: label?.trim(), value: value.trim() };
}

/** Markdown has no lettered lists, so "a. Add the field" comes as a paragraph. */
export const LETTERED = /^\(?[a-z][.)] \S/;

/** A paragraph's lines, with each that is not a field joined to the one before it. */
function statementsOf(marked: string): { marked: string; first: number; last: number }[] {
  const statements: { marked: string; first: number; last: number }[] = [];
  for (const [i, line] of marked.split('\n').entries()) {
    const open = statements.at(-1);
    const isField = line.startsWith('**') || PLAIN_LABEL.test(line) || BARE_LABEL.test(line);
    const endsField =
      open &&
      open.marked.length < WRAPPED &&
      /^\p{Lu}/u.test(line) &&
      /\w\.?$/.test(open.marked) &&
      fieldOf(open.marked).label;
    if (!open || isField || endsField || (LETTERED.test(line) && LETTERED.test(marked)))
      statements.push({ marked: line, first: i, last: i });
    else Object.assign(open, { marked: `${open.marked} ${line}`, last: i });
  }
  return statements;
}

function flatten(file: string, blocks: Iterable<RootContent>, lines: Line[]): Entry[] {
  const entries: Entry[] = [];

  function add(type: Entry['type'], node: Nodes, rank: number, more: Partial<Entry>): Entry {
    const [line = 1, endLine = 1] = [node.position?.start.line, node.position?.end.line];
    const entry: Entry = { type, file, line, endLine, rank, text: '', value: '', links: [], ...more };
    entries.push(entry);
    return entry;
  }

  function boxed(marked: string, node: Nodes): Partial<Entry> {
    const box = boxOf(lines[(node.position?.start.line ?? 1) - 1] as Line);
    const starred = BOX_TEXT.exec(marked)?.[1] !== undefined;
    return box ? { ...fieldOf(marked.replace(BOX_TEXT, '')), box: { ...box, starred } } : fieldOf(marked);
  }

  function addParagraph(node: Nodes, depth: number, item?: ListItem): void {
    const links: string[] = [];
    const start = node.position?.start.line ?? 1;
    for (const { marked, first, last } of statementsOf(inline(node, links))) {
      const place = { line: start + first, endLine: start + last, links: first === 0 ? links : [] };
      if (item && first === 0) {
        const ordinal = ORDINAL.exec(lines[start - 1]?.text ?? '')?.[1];
        add('item', node, RANK.item + depth - 1, { ...boxed(marked, item), ...place, ordinal });
        continue;
      }
      const field = fieldOf(marked);
      const leads = field.label !== undefined || /[:：]$/.test(field.text);
      const isBold = BOLD_LEAD.exec(marked)?.[3]?.replace(/\([^()]*\)|[^\p{L}]/gu, '') === '' && !leads;
      const isNumbered = NUMBERED_LINE.test(field.text) && (marked.startsWith('**') || field.text.length < 120);
      const outer = isBold || isNumbered ? RANK.bold : RANK.field;
      // To Markdown, an unindented "Verification:" straight after a list item is part of that item.
      const leavesList = leads && field.value === '' && /^[^\s>]/.test(lines[place.line - 1]?.text ?? '');
      add('text', node, depth > 0 && !leavesList ? RANK.item + depth : outer, { ...field, ...place });
    }
  }

  function addTable(table: Table): void {
    let header: string[] | undefined;
    for (const row of table.children) {
      const links: string[] = [];
      const cells = row.children.map((cell) => plain(inline(cell, links)));
      if (header) add('row', row, RANK.leaf, { text: cells.join(' | '), cells, header, links });
      header ??= cells;
    }
  }

  function visit(node: RootContent, depth: number): void {
    if (node.type === 'heading') {
      const links: string[] = [];
      add('heading', node, node.depth, { ...boxed(inline(node, links), node), links });
    } else if (node.type === 'paragraph') addParagraph(node, depth);
    else if (node.type === 'code') add('code', node, RANK.leaf, { text: node.value, language: node.lang ?? '' });
    else if (node.type === 'table') addTable(node);
    else if (node.type === 'blockquote') for (const child of node.children) visit(child, depth);
    else if (node.type === 'list') for (const item of node.children) visit(item, depth + 1);
    else if (node.type === 'listItem') {
      for (const [i, child] of node.children.entries()) {
        if (i === 0 && child.type === 'paragraph') addParagraph(child, depth, node);
        else visit(child, depth);
      }
    }
  }

  for (const block of blocks) visit(block, 0);
  return entries;
}

export function readDocument(file: string): Document {
  const source = readTextFile(file);
  // The parser makes much garbage, and V8 would let the heap grow to four times what is in use before collecting it.
  if (source.text.length > LONG_TEXT) v8.setFlagsFromString('--heap-growing-percent=50');
  const lines = scanLines(source.text);
  // A tag such as <details> would otherwise swallow the list or heading on the next line.
  const text = source.text.replace(LONE_TAG, (tag) => ' '.repeat(tag.length));
  return {
    file,
    source,
    lines,
    entries: flatten(file, streamBlocks(text === source.text ? lines : scanLines(text)), lines),
  };
}

/** For each entry, the index after the last one that it holds. */
export function endsOf(entries: Entry[]): number[] {
  const ends = entries.map(() => entries.length);
  const open: number[] = [];
  for (const [i, { rank }] of entries.entries()) {
    while (open.length > 0 && (entries[open.at(-1) as number] as Entry).rank >= rank) ends[open.pop() as number] = i;
    open.push(i);
  }
  return ends;
}

/** For each entry, a value that it works out from that of the entry that holds it. */
export function inherit<T>(entries: Entry[], top: T, derive: (entry: Entry, outer: T, index: number) => T): T[] {
  const open: { rank: number; value: T }[] = [];
  return entries.map((entry, index) => {
    while ((open.at(-1)?.rank ?? -1) >= entry.rank) open.pop();
    const value = derive(entry, open.length > 0 ? (open.at(-1)?.value as T) : top, index);
    open.push({ rank: entry.rank, value });
    return value;
  });
}

export const codeSpans = (text: string): string[] => [...text.matchAll(/`([^`]+)`/g)].map(([, code = '']) => code);

export const isTicked = ({ box }: Entry): boolean => /^[xX✓✔✅]/u.test(box?.mark ?? '');
