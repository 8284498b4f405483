import type { Nodes } from 'mdast';
import { oneLine } from '../system/strings';
import type { Span } from './edits';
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
