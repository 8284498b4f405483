import { badInput } from '../system/errors';
import { leadingStatus, type Progress } from '../system/markdown/status-words';
import { applyEdits, type Edit, editColumn, isFormatted, tablesOf } from '../system/markdown/tables';
import { statusColumn, withStatus } from '../system/markdown/ticks';
import { writeTextFile } from '../system/text';
import { type Document, isTicked } from './entries';
import { readOutline } from './outline';
import { requiredBoxes } from './progress';
import { DATA_FILE, sourcesOf } from './sources';
import type { PlanOptions } from './types';

type Written = Exclude<Progress, 'set_aside'>;
const WORDS: Record<Written, string> = { pending: 'pending', in_progress: 'in-progress', complete: 'complete' };

/** The edits that set the status cell of the row on that line, in the table's own spelling where it has one. */
export function statusEdits({ lines }: Document, line: number, progress: Written): Edit[] {
  const table = tablesOf(lines).find(({ first, rows }) => line > first + 2 && line <= first + rows.length);
  const column = table ? statusColumn(table) : -1;
  if (!table || column < 0) return [];
  const cells = table.rows.slice(2).map((row) => row[column]?.trim() ?? '');
  const own = cells.find((cell) => {
    const status = leadingStatus(cell);
    return cell.length > 1 || /[✅✔✓]/u.test(cell)
      ? status?.progress === progress && status.length === cell.length
      : false;
  });
  const isNarrow = isFormatted(table, column) && (table.rows[1]?.[column]?.trim().length ?? 0) < WORDS.complete.length;
  const plain = progress === 'complete' && isNarrow ? 'done' : WORDS[progress];
  return editColumn(lines, table, column, (cell, index) => {
    const status = leadingStatus(cell);
    if (index !== line - 1 || !status || status.progress === progress) return undefined;
    if (/^\[.\]$/.test(cell)) return progress === 'complete' ? '[x]' : '[ ]';
    return withStatus(cell, (status.length === cell.length && own) || plain);
  });
}

export function saveEdits({ file, source }: Document, edits: Edit[]): boolean {
  const text = applyEdits(source.text, edits);
  if (text !== source.text) writeTextFile(file, { ...source, text });
  return text !== source.text;
}

/** Ticks or clears a batch's required boxes and its status cell. A JSON or YAML plan is never written. */
export async function tickBatch(plan: string, id: number, done: boolean, options: PlanOptions = {}): Promise<void> {
  if (DATA_FILE.test(sourcesOf(plan).main)) return;
  const { documents, units } = readOutline(plan, options);
  const unit = units[id - 1];
  if (!unit) throw badInput(`${plan} has no batch ${id}.`);
  const boxes = requiredBoxes(unit).filter((entry) => isTicked(entry) !== done);
  for (const document of documents) {
    const marks = boxes.flatMap(({ file, box }) =>
      box && file === document.file
        ? { start: box.offset, end: box.offset + box.mark.length, text: done ? 'x' : ' ' }
        : [],
    );
    const row = unit.row?.entry.file === document.file ? unit.row.entry : undefined;
    saveEdits(document, [...marks, ...(row ? statusEdits(document, row.line, done ? 'complete' : 'pending') : [])]);
  }
}
