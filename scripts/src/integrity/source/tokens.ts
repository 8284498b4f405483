// A forgiving tokeniser for six languages. It never fails: what it cannot place becomes a symbol.

/** A token, or a bracketed group of them. Strings are spelt `"value"` whatever their quotes were. */
export interface Node {
  kind: 'word' | 'string' | 'number' | 'symbol' | 'group';
  text: string;
  line: number;
  /** Set on the first token of a line. */
  indent?: number;
  items?: Node[];
}

/** Each pattern is sticky. */
export interface Lexicon {
  comment: RegExp;
  word: RegExp;
  /** The opening of a string. Its group `quote` is what closes it. */
  quote: RegExp;
  /** What closes the string, where that is not its opening quote. */
  closing?(opening: RegExpExecArray): string;
  /** Whether a backslash is plain text in this string. */
  isRaw?(opening: string): boolean;
  /** Whether this string may span lines. */
  isLong(opening: string): boolean;
  /** Literals that one pattern takes whole: characters and symbols. */
  atom?: RegExp;
  /** The opening of a here document; its group `tag` ends it. */
  heredoc?: RegExp;
  hasRegexes?: true;
}

export const SLASH_COMMENT = /\/\/.*|\/\*[\s\S]*?(?:\*\/|$)/y;
export const PLAIN_WORD = /[\p{L}_$][\p{L}\p{N}_$]*/uy;
export const CHARACTER = /b?'(?:\\[^\n][^'\n]{0,8}|[^'\\\n])'/uy;

const SPACE = /(?:[^\S\n]|\\\n)+/y;
const NUMBER = /0[xob][\da-f_]+|(?:\d[\d_]*(?:\.\d[\d_]*)?)(?:e[+-]?\d+)?/iy;
const NUMBER_SUFFIX = /[a-z]\w*/iy;
const SYMBOL = /[=!]==?|=>|->|[<>:+\-*]=|[=!]~|&&|\|\|=?|\?\?|[?&]\.(?!\d)|::|\.\.\.?|[\s\S]/uy;
const REGEX = /\/(?![*/])(?:\\.|\[(?:\\.|[^\]\\\n]){0,200}\]|[^/\\\n[]){1,400}\/[a-z]*/y;
const BEFORE_REGEX = /^(?:[(,=:[!&|?{;]|=>|&&|\|\||[=!]~|return|when|\w*match\w*)$/;
const ESCAPED_QUOTE = /\\(['"`])/g;
const HEX_ESCAPE = /\\(?:x[\dA-Fa-f]{2}|u[\dA-Fa-f]{4})/g;
const LINE_BREAK = /\n\s*/g;

function matchAt(pattern: RegExp | undefined, text: string, at: number): RegExpExecArray | null {
  if (!pattern) return null;
  pattern.lastIndex = at;
  return pattern.exec(text);
}

/** Indenting a test differently must not change the long strings in it. */
const spell = (value: string): string =>
  `"${value
    .replace(ESCAPED_QUOTE, '$1')
    .replace(LINE_BREAK, '\n')
    .replace(HEX_ESCAPE, (hex) => hex.toLowerCase())}"`;

/** Where the closing quote is. A string left open ends with its line, as does an apostrophe in JSX text. */
function stringEnd(text: string, from: number, closing: string, raw: boolean, long: boolean): number {
  let at = from;
  while (at < text.length && !text.startsWith(closing, at) && (long || text[at] !== '\n')) {
    at += text[at] === '\\' && !raw ? 2 : 1;
  }
  return at;
}

type Read = [kind: Node['kind'], text: string, length: number];

function readToken(text: string, at: number, lexicon: Lexicon, previous: string): Read {
  const atom = matchAt(lexicon.atom, text, at)?.[0];
  if (atom) return ['string', spell(atom), atom.length];
  const opening = matchAt(lexicon.quote, text, at);
  if (opening) {
    const closing = lexicon.closing?.(opening) ?? opening.groups?.quote ?? '"';
    const from = at + opening[0].length;
    const end = stringEnd(text, from, closing, lexicon.isRaw?.(opening[0]) ?? false, lexicon.isLong(opening[0]));
    if (text.startsWith(closing, end)) return ['string', spell(text.slice(from, end)), end + closing.length - at];
    if (lexicon.isLong(opening[0])) return ['string', spell(text.slice(from)), text.length - at];
  }
  const word = matchAt(lexicon.word, text, at)?.[0];
  if (word) return ['word', word, word.length];
  const number = matchAt(NUMBER, text, at)?.[0];
  if (number) {
    const digits = number.replaceAll('_', '').toLowerCase();
    const suffix = matchAt(NUMBER_SUFFIX, text, at + number.length)?.[0] ?? '';
    const isExact = Math.abs(Number(digits)) <= Number.MAX_SAFE_INTEGER;
    return ['number', isExact ? String(Number(digits)) : digits, number.length + suffix.length];
  }
  const regex = lexicon.hasRegexes && text[at] === '/' && BEFORE_REGEX.test(previous) && matchAt(REGEX, text, at)?.[0];
  if (regex) return ['string', spell(regex), regex.length];
  const symbol = matchAt(SYMBOL, text, at)?.[0] ?? ' ';
  return ['symbol', symbol, symbol.length];
}

/** Reads the lines of a here document into its token, and returns where they end. */
function readHeredoc(text: string, from: number, token: Node): number {
  let at = from;
  while (at < text.length) {
    const found = text.indexOf('\n', at + 1);
    const end = found < 0 ? text.length : found;
    const isLast = text.slice(at, end).trim() === token.text;
    if (isLast) token.text = spell(text.slice(from, at));
    at = end;
    if (isLast) break;
  }
  return at;
}

/** The tokens of a text with `\n` line ends, without its comments. */
export function tokenise(text: string, lexicon: Lexicon): Node[] {
  const tokens: Node[] = [];
  let heredocs: Node[] = [];
  let [at, line] = [0, 1];
  let lineStart: number | undefined = 0;
  const moveTo = (end: number): void => {
    for (; at < end; at++) if (text[at] === '\n') line++;
  };
  while (at < text.length) {
    if (text[at] === '\n') {
      for (const token of heredocs) moveTo(readHeredoc(text, at, token));
      heredocs = [];
      moveTo(at + 1);
      lineStart = at;
      continue;
    }
    const skipped = matchAt(SPACE, text, at) ?? matchAt(lexicon.comment, text, at);
    if (skipped) {
      moveTo(at + skipped[0].length);
      continue;
    }
    const heredoc = matchAt(lexicon.heredoc, text, at);
    const [kind, spelling, length]: Read = heredoc
      ? ['string', heredoc.groups?.tag ?? '', heredoc[0].length]
      : readToken(text, at, lexicon, tokens.at(-1)?.text ?? ';');
    const token: Node = { kind, text: spelling, line, indent: lineStart === undefined ? undefined : at - lineStart };
    tokens.push(token);
    if (heredoc) heredocs.push(token);
    lineStart = undefined;
    moveTo(at + length);
  }
  return tokens;
}
