// The lines of a Markdown text and which of them are prose. It loads no parser, so `next` can afford it.

export interface Line {
  /** Without its line end, and with no-break spaces as spaces. */
  text: string;
  start: number;
  /** False in front matter, fenced code and comments. */
  prose: boolean;
  /** On the first line of a fence or comment: the index of its last line, and whether that line closes it. */
  literal?: { last: number; closed: boolean; prefix: string; marker: string };
}

export interface Heading {
  depth: number;
  title: string;
  line: number;
  /** The offset of the heading's line, and the offset where its section ends, subsections included. */
  start: number;
  end: number;
}

const FRONT_MATTER_START = /^---[ \t]*(?:\r\n|\r|\n)(?=(?:#.*\r?\n|\r?\n){0,20}["']?[\w-]+["']?[ \t]*:)/;
const BLANK = /\s*/y;
const FRONT_MATTER_END = /(?:\r\n|\r|\n)(?:---|\.\.\.)[ \t]*(?:\r\n|\r|\n|$)/;
const SECTION_WITH_BOXES = /^#{2,6} .*[\r\n]+- \[.\]/m;
const LITERAL_START = /^([ \t>]*(?:(?:[-*+]|\d{1,9}[.)])[ \t]+)?)(`{3,}(?=[^`]*$)|~{3,}|<!--)(.*)$/;
const FENCE = /^([ \t>]*)(`{3,}|~{3,})(.*)$/;
const MARKDOWN = /^(?:markdown|mdx?)$/i;
const UNNAMED = /^(?:text)?$/i;
const LEAVES_LIST_ITEM = /^(?:#{2,6}|[-*+]|\d{1,9}[.)]) /;
const ATX_HEADING = /^ {0,3}(#{1,6})(?:[ \t](.*))?$/;
const CLOSING_HASHES = /(?:^|[ \t])#+$/;
const UNDERLINE = /^ {0,3}(=+|-+)[ \t]*$/;
const PLAIN_LINE = /^ {0,3}[^\s>|#<`~=-]/;
export const LIST_ITEM = /^([ \t]*)(?:[-*+]|\d{1,9}[.)])[ \t]+/;

/** Where front matter may begin: after blank lines, and comments such as a licence. */
function afterOpeningComments(text: string): number {
  let at = 0;
  for (;;) {
    BLANK.lastIndex = at;
    at += BLANK.exec(text)?.[0].length ?? 0;
    const close = text.startsWith('<!--', at) ? text.indexOf('-->', at) : -1;
    if (close < 0) return at;
    at = close + '-->'.length;
  }
}

/** The text between a document's opening `---` lines, where the first of them is, and where the rest begins. */
export function frontMatter(text: string): { yaml: string; start: number; end: number } | undefined {
  const start = afterOpeningComments(text);
  const opening = FRONT_MATTER_START.exec(text.slice(start))?.[0];
  const body = opening === undefined ? '' : text.slice(start + opening.length);
  const close = FRONT_MATTER_END.exec(body);
  if (opening === undefined || !close) return undefined;
  const yaml = body.slice(0, close.index);
  const end = start + opening.length + close.index + close[0].length;
  return SECTION_WITH_BOXES.test(yaml) ? undefined : { yaml, start, end };
}

function splitLines(text: string): Line[] {
  const bodyStart = frontMatter(text)?.end ?? 0;
  const parts = text.replace(/[\u00a0\u202f\u2028\u2029]/g, ' ').split(/(\r\n|\r|\n)/);
  const lines: Line[] = [];
  for (let i = 0, start = 0; i < parts.length; i += 2) {
    const line = parts[i] ?? '';
    lines.push({ text: line, start, prose: start >= bodyStart });
    start += line.length + (parts[i + 1]?.length ?? 0);
  }
  return lines;
}

type Literal = NonNullable<Line['literal']>;
type Opening = Pick<Literal, 'prefix' | 'marker'>;

/**
 * With `nests`, a fence that names a language opens an inner block, as its writer meant and CommonMark does not.
 * An unnamed outer fence may itself be a stray one, so there the search gives up at signs of the document proper.
 */
function findEnd(
  lines: Line[],
  first: number,
  opening: Opening,
  inList: boolean,
  nests?: 'surely' | 'perhaps',
): Literal {
  const { prefix, marker } = opening;
  let inner = 0;
  let hasNested = false;
  for (let i = marker === '<!--' ? first : first + 1; i < lines.length; i++) {
    const text = lines[i]?.text ?? '';
    if (marker === '<!--') {
      if (text.includes('-->')) return { ...opening, last: i, closed: true };
      continue;
    }
    const leaves = prefix.includes('>') ? !text.trimStart().startsWith('>') : inList && LEAVES_LIST_ITEM.test(text);
    if (leaves) return { ...opening, last: i - 1, closed: false };
    const [, indent = '', fence = '', info = ''] = FENCE.exec(text) ?? [];
    if (nests === 'perhaps' && (MARKDOWN.test(info) || (hasNested && inner === 0 && /^#{2,6} /.test(text)))) break;
    hasNested ||= inner > 0;
    const quoted = indent.includes('>') && !prefix.includes('>');
    if (!fence.startsWith(marker) || indent.length > prefix.length + 3 || quoted) continue;
    if (info.trim() !== '') inner += nests ? 1 : 0;
    else if (inner-- === 0) return { ...opening, last: i, closed: true };
  }
  return { ...opening, last: lines.length - 1, closed: false };
}

export function scanLines(text: string): Line[] {
  const lines = splitLines(text);
  let inList = false;
  const failed = new Set<string | undefined>();
  for (const [i, line] of lines.entries()) {
    if (!line.prose) continue;
    if (LIST_ITEM.test(line.text)) inList = true;
    else if (/^\S/.test(line.text)) inList = false;
    const [, prefix = '', marker, info = ''] = LITERAL_START.exec(line.text) ?? [];
    if (!marker || (!inList && /^(?: {4}|\t)/.test(prefix))) continue;
    if (marker === '<!--' && info.includes('-->')) continue;
    const likelihood = MARKDOWN.test(info.trim()) ? 'surely' : UNNAMED.test(info.trim()) ? 'perhaps' : undefined;
    const nests = !failed.has(likelihood) && marker !== '<!--' ? likelihood : undefined;
    line.literal = findEnd(lines, i, { prefix, marker }, inList, nests);
    if (nests && !line.literal.closed) {
      // One failed search of each kind is all that linear time allows.
      failed.add(nests);
      line.literal = findEnd(lines, i, { prefix, marker }, inList);
    }
    for (const inside of lines.slice(i, line.literal.last + 1)) inside.prose = false;
  }
  return lines;
}

function headingAt(lines: Line[], i: number): Pick<Heading, 'depth' | 'title'> | undefined {
  const [before, line, after] = [lines[i - 1], lines[i], lines[i + 1]];
  if (!line?.prose) return undefined;
  const [, hashes, title = ''] = ATX_HEADING.exec(line.text) ?? [];
  if (hashes) return { depth: hashes.length, title: title.trim().replace(CLOSING_HASHES, '').trim() };
  const underline = after?.prose ? UNDERLINE.exec(after.text)?.[1] : undefined;
  const standsAlone = !before?.prose || before.text.trim() === '';
  if (!underline || !standsAlone || !PLAIN_LINE.test(line.text) || LIST_ITEM.test(line.text)) return undefined;
  return { depth: underline.startsWith('=') ? 1 : 2, title: line.text.trim() };
}

/** The headings outside code, comments and front matter. A title keeps its inline markup. */
export function headingsOf(text: string): Heading[] {
  const lines = scanLines(text);
  const headings: Heading[] = [];
  const open: Heading[] = [];
  for (const [i, { start }] of lines.entries()) {
    const found = headingAt(lines, i);
    if (!found) continue;
    while ((open.at(-1)?.depth ?? 0) >= found.depth) (open.pop() as Heading).end = start;
    const heading = { ...found, line: i + 1, start, end: text.length };
    headings.push(heading);
    open.push(heading);
  }
  return headings;
}
