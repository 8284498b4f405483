// One spelling for each written value. Findings' ids are made from these, so a change here voids stored waivers.

const QUOTE = /^(?:[a-z@$]{0,3}(?<hashes>#*)(?<quote>"""|'''|["'`])|%[a-z]?\W)/i;
const ESCAPED_QUOTE = /\\(['"`])/g;
const HEX_ESCAPE = /\\(?:x[\dA-Fa-f]{2}|u[\dA-Fa-f]{4})/g;
const LINE_BREAK = /\n\s*/g;
const DIGITS = /^(?:0[xob][\da-f]+|\d*\.?\d*(?:e[+-]?\d+)?)/;

export function withoutQuotes(literal: string): string {
  const opening = QUOTE.exec(literal);
  if (!opening) return literal;
  const { hashes = '', quote = ')' } = opening.groups ?? {};
  return literal.slice(opening[0].length, -(hashes.length + quote.length));
}

/** Indenting a test differently must not change the long strings in it. */
export const spellString = (value: string): string =>
  `"${value
    .replace(ESCAPED_QUOTE, '$1')
    .replace(LINE_BREAK, '\n')
    .replace(HEX_ESCAPE, (hex) => hex.toLowerCase())}"`;

/** Without separators or a type's suffix: `1_000u32` is `1000`. */
export function spellNumber(literal: string): string {
  const digits = DIGITS.exec(literal.replaceAll('_', '').toLowerCase())?.[0] ?? literal;
  return Math.abs(Number(digits)) <= Number.MAX_SAFE_INTEGER ? String(Number(digits)) : digits;
}
