// Tables as lines of cells, so that one cell can be rewritten and every other byte kept.
import type { Line } from './sections';

export interface LineTable {
  /** The index of the header's line. The rule and the rows follow it. */
  first: number;
  /** Each line split at its pipes, padding included: joining with `|` gives the line back. */
  rows: string[][];
}

const RULE_CELL = /^:?-+:?$/;
const PADDED_RULE_CELL = /^ :?-+:? $/;
const WIDE = /[\p{Emoji_Presentation}\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uff01-\uff60]|.\ufe0f/gu;

export const splitCells = (text: string): string[] => text.split(/(?<!\\)\|/);

const widthOf = (text: string): number => [...text.replace(WIDE, '..').replace(/\p{M}/gu, '')].length;

export function isTableRule(text: string): boolean {
  if (!text.includes('|') || !text.includes('-')) return false;
  return splitCells(text.replace(/^[ \t>]+/, '')).every((cell) => cell.trim() === '' || RULE_CELL.test(cell.trim()));
}

export function tablesOf(lines: Line[]): LineTable[] {
  const isRow = (line?: Line): boolean => line?.prose === true && line.text.includes('|');
  const tables: LineTable[] = [];
  for (let first = 0; first < lines.length; first++) {
    if (!isRow(lines[first]) || !isRow(lines[first + 1]) || !isTableRule(lines[first + 1]?.text ?? '')) continue;
    let end = first + 2;
    while (isRow(lines[end])) end++;
    tables.push({ first, rows: lines.slice(first, end).map(({ text }) => splitCells(text)) });
    first = end - 1;
  }
  return tables;
}

/** Whether a formatter laid the table out. It looks at the other columns, so no edit of this one changes the answer. */
export function isFormatted({ rows }: LineTable, column: number): boolean {
  const rule = rows[1] ?? [];
  const fits = (row: string[]): boolean =>
    row.length === rule.length && row.every((cell, i) => i === column || widthOf(cell) === rule[i]?.length);
  return PADDED_RULE_CELL.test(rule[column] ?? '') && rule.length > 3 && rows.every(fits);
}

/** A column's cells as Prettier pads them. */
export function formatColumn(values: string[]): string[] {
  const rule = values[1] ?? '';
  const [left, right] = [rule.startsWith(':') ? ':' : '-', rule.endsWith(':') ? ':' : '-'];
  const width = values.reduce((most, value, i) => (i === 1 ? most : Math.max(most, widthOf(value))), 3);
  return values.map((value, i) => {
    if (i === 1) return ` ${left}${'-'.repeat(width - 2)}${right} `;
    const spare = width - widthOf(value);
    const before = right === '-' ? 0 : left === ':' ? Math.floor(spare / 2) : spare;
    return ` ${' '.repeat(before)}${value}${' '.repeat(spare - before)} `;
  });
}

export interface Edit {
  start: number;
  end: number;
  text: string;
}

/**
 * The edits that give a column new values; `rewrite` gets each body cell and its line's index. A formatted table stays
 * formatted. In any other, a padded cell keeps its width unless `compact` is set.
 */
export function editColumn(
  lines: Line[],
  table: LineTable,
  column: number,
  rewrite: (value: string, index: number) => string | undefined,
  compact = false,
): Edit[] {
  const cells = table.rows.map((row) => row[column]);
  const values = cells.map((cell, i) =>
    i < 2 || cell === undefined ? undefined : rewrite(cell.trim(), table.first + i),
  );
  const whole = cells.map((cell, i) => values[i] ?? cell?.trim() ?? '');
  if (!compact && values.every((value) => value === undefined)) return [];
  const formatted = isFormatted(table, column) ? formatColumn(whole) : undefined;
  return cells.flatMap((cell, i) => {
    const value = values[i];
    const padding = compact || !cell?.endsWith('  ') ? 1 : Math.max(1, widthOf(cell) - widthOf(value ?? '') - 1);
    const text = formatted?.[i] ?? (value === undefined ? cell : ` ${value}${' '.repeat(padding)}`);
    if (cell === undefined || text === undefined || (text === cell && !compact)) return [];
    const before = table.rows[i]?.slice(0, column) ?? [];
    const start = before.reduce((sum, other) => sum + other.length + 1, lines[table.first + i]?.start ?? 0);
    return [{ start, end: start + cell.length, text }];
  });
}

export function applyEdits(text: string, edits: Edit[]): string {
  let done = 0;
  let result = '';
  for (const edit of edits.toSorted((a, b) => a.start - b.start)) {
    if (edit.start < done) continue;
    result += text.slice(done, edit.start) + edit.text;
    done = edit.end;
  }
  return result + text.slice(done);
}
