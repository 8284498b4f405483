// Where a new item goes, and in what shape: the one that the file already uses.
import { oneLine } from '../../system/strings';
import { type Edit, endOfLine, insertAt, removeLines, replaceWith } from '../edits';
import { findField, plain, sourceOf, spanOf } from '../fields';
import { byName } from '../files';
import { formatRow, formatTable, type Table } from '../tables';
import { KINDS, kindNamed } from './kinds';
import { isWithin, type Section } from './outline';
import { type Gap, type GapsDocument, LABELS, STATUS } from './read';

const NOTHING_YET =
  /^\(?(?:none|nothing|n\/a|no)(?: (?:open|resolved|items|gaps|yet|in|this|version|so|far))*\.?\)?\.?$/i;
const EMPTY_CELL = /^[-–—]*$/;
const BULLETED_FIELD = /^([-*+] )\*\*/m;
const FIELD_NAMES = { source: 'Source phase', plan: 'Plan reference', reason: 'Reason', next: 'Suggested next step' };
const PARTS = Object.keys(LABELS) as (keyof Gap)[];

export const RESOLVED_COLUMNS = ['ID', 'Title', 'Resolved in', 'Notes'];

const family = ({ sections }: GapsDocument, outer: Section): Section[] =>
  sections.filter((section) => isWithin(section, outer));

const after = ({ text }: GapsDocument, sections: Section[], addition: string): Edit =>
  insertAt(endOfLine(text, sections.at(-1)?.last ?? 0), `\n\n${addition}`);

const itemTable = (sections: Section[]): Table | undefined =>
  sections
    .flatMap(({ tables, lead, parent }) => (lead || parent?.lead ? [] : tables))
    .findLast(({ header }) => findField(header.cells, LABELS.id));

/** A bare "(none yet)" would now be untrue. One that says more is the author's, and stays. */
function dropPlaceholders({ text }: GapsDocument, section: Section): Edit[] {
  return section.blocks
    .filter((block) => NOTHING_YET.test(plain(sourceOf(text, spanOf(block))).replace(/^- /, '')))
    .map((block) => removeLines(text, spanOf(block)));
}

/** What has no column of its own joins the reason, so that nothing is lost. */
function cellsFor({ header }: Table, gap: Gap, open: boolean): string[] {
  const parts = header.cells.map(({ label }) => PARTS.find((part) => LABELS[part].test(label)));
  const cells = header.cells.map(({ label }, column) => {
    const part = parts[column];
    return part ? (gap[part] ?? '') : STATUS.test(label) ? (open ? 'Open' : 'Resolved') : '';
  });
  const needed = open
    ? (['title', 'reason', 'source', 'plan', 'next'] as const)
    : (['title', 'resolved_in', 'reason'] as const);
  const homeless = needed.filter((part) => !parts.includes(part)).map((part) => gap[part]);
  const spare = parts.includes('reason') ? parts.indexOf('reason') : cells.length - 1;
  cells[spare] = [...homeless, cells[spare]].filter(Boolean).join('; ');
  return cells;
}

function addRows({ text }: GapsDocument, table: Table, gaps: Gap[], open: boolean): Edit {
  const rows = gaps.map((gap) => formatRow(cellsFor(table, gap, open), table.widths)).join('\n');
  const [only] = table.rows;
  const isBlank = only?.cells.every(({ value }) => EMPTY_CELL.test(value) || NOTHING_YET.test(plain(value)));
  return only && isBlank && table.rows.length === 1
    ? replaceWith(only, rows)
    : insertAt(endOfLine(text, table.end), `\n${rows}`);
}

function formatItem(document: GapsDocument, gap: Gap, depth: number): string {
  const model = document.items.findLast(({ shape }) => shape === 'heading');
  const bullet = model ? (BULLETED_FIELD.exec(sourceOf(document.text, model))?.[1] ?? '') : '- ';
  const separator = model?.section.lead?.separator.replaceAll('*', '') || ' - ';
  const fields = Object.entries(FIELD_NAMES).map(
    ([part, name]) => `${bullet}**${name}**: ${oneLine(gap[part as keyof typeof FIELD_NAMES])}`,
  );
  return `${'#'.repeat(Math.min(depth, 6))} ${gap.id}${separator}${oneLine(gap.title)}\n\n${fields.join('\n')}`;
}

/** New items go to the newest release's last list of open ones. */
export function placeOpen(document: GapsDocument, gap: Gap): Edit[] {
  const home = document.sections
    .filter(({ role, declares }) => role === 'open' && declares)
    .toSorted(
      (a, b) => byName(a.release, b.release) || Number(/^open/i.test(a.heading)) - Number(/^open/i.test(b.heading)),
    )
    .at(-1);
  if (!home) return [after(document, document.sections, `## Open Items\n\n${formatItem(document, gap, 3)}`)];
  const inside = family(document, home).filter(({ role }) => role === 'open');
  const groups = inside.filter(({ parent, lead, heading }) => parent === home && !lead && kindNamed(plain(heading)));
  const group = groups.find(({ heading }) => kindNamed(plain(heading)) === gap.kind);
  const sections = group ? family(document, group) : inside;
  const cleared = dropPlaceholders(document, group ?? home);
  const model = sections.findLast(({ lead }) => lead);
  const table = model || (groups.length > 0 && !group) ? undefined : itemTable(sections);
  if (table) return [...cleared, addRows(document, table, [gap], true)];
  if (group || groups.length === 0 || !gap.kind) {
    return [
      ...cleared,
      after(document, sections, formatItem(document, gap, model?.depth ?? (group ?? home).depth + 1)),
    ];
  }
  const heading = `${'#'.repeat(home.depth + 1)} ${KINDS[gap.kind].name}`;
  return [...cleared, after(document, sections, `${heading}\n\n${formatItem(document, gap, home.depth + 2)}`)];
}

/** Rows for the release's table of resolved items, which is made if there is none. */
export function placeResolved(document: GapsDocument, gaps: Gap[], release: string): Edit[] {
  const own = document.sections.filter((section) => section.release === release);
  const homes = document.sections.filter(({ role, declares }) => role === 'resolved' && declares);
  const home =
    homes.findLast((section) => section.release === release) ?? homes.findLast((section) => !section.release);
  const table = home && itemTable(family(document, home));
  const fresh = formatTable(
    RESOLVED_COLUMNS,
    gaps.map((gap) => [gap.id, gap.title, gap.resolved_in, gap.reason]),
  );
  if (home) {
    const addition = table ? addRows(document, table, gaps, false) : after(document, [home], fresh);
    return [...dropPlaceholders(document, home), addition];
  }
  const depth = own.find(({ role, declares }) => role === 'open' && declares)?.depth ?? (release ? 3 : 2);
  return [after(document, own.length > 0 ? own : document.sections, `${'#'.repeat(depth)} Resolved\n\n${fresh}`)];
}
