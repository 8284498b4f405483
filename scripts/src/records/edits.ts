// Changes to people's files are made by offset, so that every other byte stays as it was.

import os from 'node:os';
import path from 'node:path';
import { shortId } from '../system/hash';
import { withLock } from '../system/lock';
import { type Edit, applyEdits as splice } from '../system/markdown/tables';
import { readTextFile, writeTextFile } from '../system/text';

export const MAX_RECORD_BYTES = 1024 * 1024;

export interface Span {
  start: number;
  end: number;
}

export type { Edit };

const LINE_END = /\r\n|\n|\r/;
const REST_OF_LINE = /[^\r\n]*/y;

const eolOf = (text: string): string => LINE_END.exec(text)?.[0] ?? '\n';

export const insertAt = (at: number, text: string): Edit => ({ start: at, end: at, text });

export const replaceWith = ({ start, end }: Span, text: string): Edit => ({ start, end, text });

export function endOfLine(text: string, at: number): number {
  REST_OF_LINE.lastIndex = at;
  return at + (REST_OF_LINE.exec(text)?.[0].length ?? 0);
}

export function startOfLine(text: string, at: number): number {
  let start = at;
  while (start > 0 && !LINE_END.test(text.charAt(start - 1))) start--;
  return start;
}

/** Removes whole lines, with the line ends and blank lines that lead up to them. */
export function removeLines(text: string, { start, end }: Span): Edit {
  return { start: endOfLine(text, text.slice(0, start).trimEnd().length), end: endOfLine(text, end), text: '' };
}

/** New text takes the document's own line ends. */
export function applyEdits(text: string, edits: Edit[]): string {
  const eol = eolOf(text);
  const converted = edits.map((edit) => ({ ...edit, text: edit.text.split(LINE_END).join(eol) }));
  // An insertion comes before a removal that starts at the same place.
  return splice(
    text,
    converted.sort((a, b) => a.end - b.end),
  );
}

/** Two commands that change a project's records take turns. The lock is kept out of the project, which may have no git. */
export function withRecordLock<T>(root: string, work: () => T | Promise<T>): Promise<T> {
  return withLock(path.join(os.tmpdir(), `elves-record-${shortId(path.resolve(root))}.lock`), work);
}

/** Writes the changed text in the file's own encoding, and says whether anything changed. */
export function rewrite(file: string, change: (text: string) => string): boolean {
  const saved = readTextFile(file, MAX_RECORD_BYTES);
  const text = change(saved.text);
  if (text !== saved.text) writeTextFile(file, { ...saved, text });
  return text !== saved.text;
}
