import type { Nodes } from 'mdast';
import { scanLines } from '../system/markdown/sections';
import { formatColumn, splitCells, tablesOf } from '../system/markdown/tables';
import { oneLine } from '../system/strings';
import { applyEdits, replaceWith, type Span } from './edits';
import { type Field, linesOf, plain, spanOf } from './fields';

/** Each cell is a field, labelled by its column. */
export interface Row extends Span {
  cells: Field[];
}

export interface Table extends Span {
  header: Row;
  rows: Row[];
  /** Each column's width, where the author lines the columns up. */
  widths: number[];
}

const CELL = /((?:\\.?|[^|\\])*)(?:\||$)/g;

function readRow(line: string, start: number, labels: string[]): Row {
  const body = line.trimEnd();
  const parts = [...body.matchAll(CELL)].filter((match) => match[0] !== '');
  if (body.trimStart().startsWith('|')) parts.shift();
  const cells = parts.map(({ 1: raw = '', index }, column) => {
    const value = raw.trim();
    const from = start + index + (value ? raw.indexOf(value) : Math.min(1, raw.length));
    return { label: labels[column] ?? '', value: value.replaceAll('\\|', '|'), start: from, end: from + value.length };
  });
  return { cells, start, end: start + body.length };
}

/** The rows in a block, under the columns of `header`. A stray blank line makes a paragraph of a table's later rows. */
export function rowsOf(text: string, node: Nodes, header: Row): Row[] {
  const labels = header.cells.map(({ value }) => plain(value).toLowerCase());
  const lines = linesOf(text, spanOf(node)).slice(node.type === 'table' ? 2 : 0);
  return lines.map(({ line, start }) => readRow(line, start, labels));
}

export function readTable(text: string, node: Nodes): Table {
  const [top, rule] = linesOf(text, spanOf(node));
  const header = readRow(top?.line ?? '', top?.start ?? 0, []);
  for (const cell of header.cells) cell.label = plain(cell.value).toLowerCase();
  const aligned = top?.line.length === rule?.line.length;
  const widths = aligned ? (rule?.line.split('|') ?? []).filter(Boolean).map(({ length }) => length - 2) : [];
  return { ...spanOf(node), header, rows: rowsOf(text, node, header), widths };
}

// A backslash before a pipe would undo the pipe's escape.
const cellText = (value: string): string => oneLine(value).replace(/\\?\|/g, '\\|');

export const formatRow = (values: string[], widths: number[] = []): string =>
  `| ${values.map((value, column) => cellText(value).padEnd(widths[column] ?? 0)).join(' | ')} |`;

export const formatTable = (header: string[], rows: string[][]): string =>
  [formatRow(header), `|${header.map(() => '---').join('|')}|`, ...rows.map((row) => formatRow(row))].join('\n');

/** The table as Prettier lays it out, if its rows are all as long as each other and have their outer pipes. */
function layOut(rows: string[][]): string | undefined {
  const [header = []] = rows;
  if (rows.some((row) => row.length !== header.length || row[0] !== '' || row.at(-1) !== '')) return undefined;
  const columns = header.slice(1, -1).map((_cell, i) => formatColumn(rows.map((row) => row[i + 1]?.trim() ?? '')));
  return rows.map((_row, i) => `|${columns.map((column) => column[i]).join('|')}|`).join('\n');
}

function layoutsOf(text: string): (Span & { header: string; written: string; aligned?: string })[] {
  const lines = scanLines(text);
  return tablesOf(lines).map(({ first, rows }) => {
    const [top, last] = [lines[first], lines[first + rows.length - 1]];
    // The cells come from the text itself, since a scanned line has lost its no-break spaces.
    const span = { start: top?.start ?? 0, end: (last?.start ?? 0) + (last?.text.length ?? 0) };
    const own = linesOf(text, span).map(({ line }) => line);
    const header = rows[0]?.map((cell) => cell.trim()).join('|') ?? '';
    return { ...span, header, written: own.join('\n'), aligned: layOut(own.map(splitCells)) };
  });
}

/**
 * Lays out the tables that a change touched, where they were aligned before, so that the project's format check still
 * passes. A new table follows the file's others, and is aligned if there are none.
 */
export function keepAligned(before: string, after: string): string {
  const earlier = layoutsOf(before);
  const untouched = new Set(earlier.map(({ written }) => written));
  const known = new Set(earlier.map(({ header }) => header));
  const ragged = new Set(earlier.flatMap(({ header, written, aligned }) => (written === aligned ? [] : header)));
  const edits = layoutsOf(after).flatMap((table) => {
    const wasAligned = known.has(table.header) ? !ragged.has(table.header) : ragged.size === 0;
    return table.aligned && wasAligned && !untouched.has(table.written) ? replaceWith(table, table.aligned) : [];
  });
  return applyEdits(after, edits);
}
