/** At most `limit` characters, never ending in half of a surrogate pair. */
export function shorten(text: string, limit: number): string {
  if (text.length <= limit) return text;
  return `${text.slice(0, Math.max(0, limit - 1)).replace(/[\ud800-\udbff]$/, '')}…`;
}

/** One line with no control characters, so that quoted text cannot drive a terminal or fake our own lines. */
export const oneLine = (text: string): string => text.replace(/[\s\p{Cc}]+/gu, ' ').trim();

export const count = (n: number, one: string, many = `${one}s`): string => `${n} ${n === 1 ? one : many}`;

/** "a, b, c and 4 more" */
export function listSome(items: string[], limit = 3): string {
  if (items.length <= limit + 1) return items.join(', ');
  return `${items.slice(0, limit).join(', ')} and ${items.length - limit} more`;
}

export function slug(text: string): string {
  const words =
    text
      .normalize('NFC')
      .toLowerCase()
      .match(/[\p{L}\p{N}]+/gu) ?? [];
  return shorten(words.join('-'), 61).replace(/-?…$/, '');
}

/** A word as a POSIX shell needs it, for commands that we print or put in a host's settings. */
export const shellWord = (word: string): string =>
  /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`;

/** Rows as aligned columns, for a terminal. */
export function columns(rows: string[][]): string {
  const widths: number[] = [];
  for (const row of rows) for (const [i, cell] of row.entries()) widths[i] = Math.max(widths[i] ?? 0, cell.length);
  const line = (row: string[]): string => row.map((cell, i) => cell.padEnd(widths[i] ?? 0)).join('  ');
  return rows.map((row) => line(row).trimEnd()).join('\n');
}

/** Lines and tabs stay; the characters that drive a terminal, or that a variable cannot hold, go. */
export const printable = (text: string): string => text.replace(/[^\P{Cc}\n\t]/gu, '');

/** Text as one line of Markdown that shows exactly those characters. */
export const markdownText = (text: string): string =>
  oneLine(text).replace(/[\\`*<[\]|~]|&(?=#?\w+;)|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])|^[#>+-]/gu, '\\$&');

/** Text as a Markdown code span, whatever backticks it holds. */
export function markdownCode(text: string): string {
  const line = oneLine(text);
  const fence = '`'.repeat((line.match(/`+/g) ?? []).reduce((longest, run) => Math.max(longest, run.length), 0) + 1);
  return fence.length > 1 ? `${fence} ${line} ${fence}` : `\`${line}\``;
}

const ENDS_A_SENTENCE = /[.!?…。！？]["'”’)\]]{0,3}$/;

/** Text with a full stop if it has none, so that it does not run into what follows. */
export const sentence = (text: string): string => (ENDS_A_SENTENCE.test(text.trim()) ? text.trim() : `${text.trim()}.`);

const CODE_SPAN = /(?<![`\\])(`[^`]+`)(?!`)/;

/** As `markdownText`, for prose that was Markdown already: its code spans stay code. */
export const markdownProse = (text: string): string =>
  oneLine(text)
    .split(CODE_SPAN)
    .map((part, i) => (i % 2 === 1 ? part : part.replace(/\S(?:.*\S)?/, markdownText)))
    .join('');
