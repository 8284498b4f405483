// A few lines of ours in a file of someone else's, between two markers so that they can be replaced or taken out.
import { badInput } from '../system/errors';
import type { TextFile } from '../system/text';

export interface Markers {
  begin: string;
  end: string;
}

function spanOf(text: string, { begin, end }: Markers, file: string): [number, number] | undefined {
  const from = text.indexOf(begin);
  const to = text.indexOf(end, from);
  if (from < 0) return undefined;
  if (to < 0)
    throw badInput(`${file} has "${begin}" but no "${end}" after it.`, 'Remove that line, then run this again.');
  return [from, to + end.length];
}

export function withBlock(
  { text, eol }: TextFile,
  file: string,
  markers: Markers,
  lines: string[],
  atTop = false,
): string {
  const block = [markers.begin, ...lines, markers.end].join(eol);
  const span = spanOf(text, markers, file);
  if (span) return text.slice(0, span[0]) + block + text.slice(span[1]);
  if (text === '') return block + eol;
  if (atTop) return block + eol + eol + text;
  return text.endsWith(eol) ? text + eol + block + eol : text + eol + eol + block;
}

export function withoutBlock({ text, eol }: TextFile, file: string, markers: Markers): string {
  const span = spanOf(text, markers, file);
  if (!span) return text;
  const [before, after] = [text.slice(0, span[0]), text.slice(span[1])];
  if (before.endsWith(eol + eol)) return before.slice(0, -2 * eol.length) + after;
  return before + after.replace(before === '' ? /^(\r\n|\n|\r){1,2}/ : /^(\r\n|\n|\r)/, '');
}
