// What counts as a tick. Reading, ticking and hashing a plan all go by these rules, so they cannot disagree.

import { decodeText, encodeText } from '../text';
import { type Line, scanLines } from './sections';
import { leadingStatus, STATUS_HEADER } from './status-words';
import { applyEdits, type Edit, editColumn, type LineTable, tablesOf } from './tables';

/** A box opens a list item or a heading (there, perhaps as code) and holds one character. `[1]` is a citation, and `[a](b)` a link. */
const BOX = /^([ \t>]*(?:(?:[-*+]|\d{1,9}[.)]|#{1,6})[ \t]+){1,4}\[|#{1,6}[ \t]+`\[)([^\d\]]\ufe0f?)\](?![(:[]\S)/u;

/** The mark of the box that a line opens with, and its offset in the document. */
export function boxOf(line: Line): { mark: string; offset: number } | undefined {
  const [, before, mark] = (line.prose && BOX.exec(line.text)) || [];
  return before && mark ? { mark, offset: line.start + before.length } : undefined;
}

export const statusColumn = ({ rows }: LineTable): number =>
  rows[0]?.findIndex((cell) => STATUS_HEADER.test(cell.trim())) ?? -1;

/** The cell with another status and any note after it kept; undefined for a cell that holds no status. */
export function withStatus(cell: string, word: string): string | undefined {
  const status = leadingStatus(cell);
  return status && word + cell.slice(status.length);
}

/** A plan's bytes with every box and status cell cleared, so that ticking changes neither its hash nor the content id. */
export function withoutTicks(bytes: Buffer, file: string): Buffer {
  try {
    const plan = decodeText(bytes, file);
    const lines = scanLines(plan.text);
    const boxes = lines.flatMap((line): Edit[] => {
      const box = boxOf(line);
      return box ? [{ start: box.offset, end: box.offset + box.mark.length, text: ' ' }] : [];
    });
    const cells = tablesOf(lines).flatMap((table) =>
      editColumn(lines, table, statusColumn(table), (cell) => withStatus(cell, 'pending'), true),
    );
    const text = applyEdits(plan.text, [...boxes, ...cells]);
    return text === plan.text ? bytes : encodeText({ ...plan, text });
  } catch {
    return bytes;
  }
}
