// A known-gaps file as sections, each knowing whether it holds open or resolved items, and of which release.
import type { RootContent } from 'mdast';
import { parseMarkdown } from '../../system/markdown/parse';
import type { Span } from '../edits';
import { linesOf, plain, sourceOf, spanOf } from '../fields';
import { readTable, rowsOf, type Table } from '../tables';

export type Role = 'open' | 'resolved' | 'summary';

/** A heading and the blocks before the next one. The span is the heading's; `last` is where the blocks end. */
export interface Section extends Span {
  depth: number;
  /** As Markdown. */
  heading: string;
  parent?: Section;
  role?: Role;
  /** Whether the role is stated here rather than inherited. */
  declares: boolean;
  release: string;
  lead?: Lead;
  blocks: RootContent[];
  tables: Table[];
  last: number;
}

/** The start of a line that names an item: "DF-1 - Title". */
export interface Lead {
  id: string;
  separator: string;
  title: string;
}

const LEAD =
  /^([^\w|#>]{0,8}|_{1,2})([A-Za-z0-9][\w.-]{1,40}?)(?:[*_`~\]]{1,6}|(?=[.:,]?(?:\s|$)))([\s*:.,–—-]{0,8})(.*)$/s;
const KNOWN_ID = /^(?:NI|DF|BG|WN|MT|QG)(?:[-.][\w.-]*)?\d[\w.-]*$/;
const OTHER_ID = /^(?=.*\d)(?!V\d)(?:[A-Z]{1,8}[-.\d]|\d+\.[A-Z])[\w.-]*$/;
const RELEASE = /^(?:release |version )?(v\d+(?:\.\d+)+|\d+\.\d+\.\d+)/i;
const ROLES: [Role, RegExp][] = [
  ['summary', /^(?:\w+ )?(?:summary|totals|counts)\b/i],
  ['open', /^(?:open|unresolved|outstanding|remaining)\b|\b(?:still open|open (?:items|gaps))\b/i],
  [
    'resolved',
    /^(?:(?:items|gaps|recently) )?(?:resolved|closed|fixed|done|completed|transferred)\b|\b(?:resolved|closed) (?:items|gaps)\b/i,
  ],
];
const BEFORE_WORDS = /^(?:v\d[\d.]*)?[^\p{L}]*/u;

/** Elves' own ids count anywhere; ids of another scheme only where a heading says that items follow. */
export function readLead(line: string, role: Role | undefined): Lead | undefined {
  const [, opening = '', id = '', separator = '', rest = ''] = LEAD.exec(line) ?? [];
  const isId = KNOWN_ID.test(id) || (role !== undefined && OTHER_ID.test(id));
  if (!isId || role === 'summary') return undefined;
  const leftOpen = opening.includes('**') && rest.split('**').length % 2 === 0;
  return { id, separator, title: (leftOpen ? rest.replace('**', '') : rest).trim() };
}

function openSection(text: string, node: RootContent & { type: 'heading' }, previous: Section): Section {
  let parent = previous;
  while (parent.parent && parent.depth >= node.depth) parent = parent.parent;
  const heading = linesOf(text, spanOf(node))[0]?.line.replace(/^#+/, '').trim() ?? '';
  const lead = readLead(heading, parent.role);
  const words = plain(heading);
  const own = lead || parent.lead ? undefined : ROLES.find(([, name]) => name.test(words.replace(BEFORE_WORDS, '')));
  const release = parent.role || lead || own ? undefined : RELEASE.exec(words)?.[1];
  return {
    ...spanOf(node),
    depth: node.depth,
    heading,
    parent,
    role: own?.[0] ?? parent.role,
    declares: own !== undefined,
    release: release ?? parent.release,
    lead,
    blocks: [],
    tables: [],
    last: spanOf(node).end,
  };
}

function addBlock(text: string, node: RootContent, section: Section): void {
  const table = section.tables.at(-1);
  const span = spanOf(node);
  if (node.type === 'table') section.tables.push(readTable(text, node));
  else if (table?.end === section.last && node.type === 'paragraph' && sourceOf(text, span).startsWith('|')) {
    table.rows = table.rows.concat(rowsOf(text, node, table.header));
    table.end = span.end;
  } else section.blocks.push(node);
  section.last = span.end;
}

/** A rule ends a section, so that a footer is not taken for part of the last item. */
export function readOutline(text: string): Section[] {
  const empty = { heading: '', declares: false, start: 0, end: 0, last: 0 };
  let section: Section = { ...empty, depth: 0, release: '', blocks: [], tables: [] };
  const sections = [section];
  let ruledOff = false;
  for (const node of parseMarkdown(text)) {
    if (node.type === 'heading') {
      section = openSection(text, node, section);
      sections.push(section);
      ruledOff = false;
    } else if (node.type === 'thematicBreak') ruledOff = section.role !== undefined || section.lead !== undefined;
    else if (
      !ruledOff ||
      node.type === 'table' ||
      readLead(sourceOf(text, spanOf(node)).replace(/^[-*+] /, ''), section.role)
    )
      addBlock(text, node, section);
  }
  return sections;
}

export function isWithin(section: Section | undefined, outer: Section): boolean {
  return section !== undefined && (section === outer || isWithin(section.parent, outer));
}
