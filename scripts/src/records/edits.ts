// Changes to people's files are made by offset, so that every other byte stays as it was.

import os from 'node:os';
import path from 'node:path';
import { shortId } from '../system/hash';
import { withLock } from '../system/lock';
import { readTextFile, writeTextFile } from '../system/text';

export const MAX_RECORD_BYTES = 1024 * 1024;

export interface Span {
  start: number;
  end: number;
}

export interface Edit extends Span {
  text: string;
}

const LINE_END = /\r\n|\n|\r/;
const REST_OF_LINE = /[^\r\n]*/y;

export const eolOf = (text: string): string => LINE_END.exec(text)?.[0] ?? '\n';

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
  let result = '';
  let at = 0;
  for (const edit of edits.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
    result += text.slice(at, edit.start) + edit.text.split(LINE_END).join(eol);
    at = Math.max(at, edit.end);
  }
  return result + text.slice(at);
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
