// The parser is quadratic in lists, brackets and nesting, so it is only ever given pieces of bounded weight.
import { LIST_ITEM, type Line } from './sections';
import { isTableRule } from './tables';

/** A line as the parser sees it. */
export interface ChunkLine {
  text: string;
  /** The document's line that it stands for, from 0, and how many characters were taken from its start. */
  index: number;
  shift: number;
  /** The end of an overlong line, which `REST` stands for. It is kept as plain text. */
  rest?: string;
}

export interface Chunk {
  lines: ChunkLine[];
  /** A chunk that continues a table repeats its header; one that continues a list repeats this many parent items. */
  continues?: 'table' | number;
}

export const REST = '\ue000';

/** The weights past which a chunk ends: between blocks, between items or rows, and anywhere. */
const CUT = { block: 3000, item: 8000, anywhere: 16_000 };
const MAX = { length: 8000, markup: 300, indent: 48 };
const MARKUP = /[[\]*_~`<|&@\\]/g;
const DEEP_NESTING = /^(?:[ \t]{0,48}(?:>|[-*+][ \t]|\d{1,9}[.)][ \t])){12}/;
const RULE = /^[-*_ \t]+$/;

function tame(source: string, index: number): ChunkLine {
  const shift = Math.max(0, source.length - source.trimStart().length - MAX.indent);
  const text = source.slice(shift);
  if (text.length > MAX.markup && RULE.test(text)) return { text: text.slice(0, MAX.markup), index, shift };
  const markup = text.length > MAX.markup ? [...text.slice(0, MAX.length).matchAll(MARKUP)] : [];
  const nesting = RULE.test(text) ? undefined : DEEP_NESTING.exec(text)?.[0].length;
  const end = Math.min(markup[MAX.markup]?.index ?? MAX.length, nesting ?? MAX.length);
  if (text.length <= end) return { text, index, shift };
  return { text: text.slice(0, end) + REST, index, shift, rest: text.slice(end) };
}

const weightOf = (text: string): number => 20 + text.length + 8 * (text.match(MARKUP)?.length ?? 0);

/** Fences and comments go to the parser empty: the line scanner has already settled where they end. */
function closerOf({ prefix, marker, last }: NonNullable<Line['literal']>): ChunkLine {
  return tame(prefix.replace(/[^>\t]/g, ' ') + (marker === '<!--' ? '-->' : marker), last);
}

export function* chunksOf(lines: Line[]): Generator<Chunk> {
  let chunk: Chunk = { lines: [] };
  let weight = 0;
  let parents: (ChunkLine & { indent: number })[] = [];
  let tableHead: ChunkLine[] = [];
  for (const [index, source] of lines.entries()) {
    if (!source.prose && !source.literal) continue;
    const line = tame(source.text, index);
    const previous = lines[index - 1]?.text ?? '';
    const [marker, indent = ''] = LIST_ITEM.exec(line.text) ?? [];
    const startsBlock = !marker && (/^#{1,6} /.test(line.text) || (/^\S/.test(line.text) && previous.trim() === ''));
    if (startsBlock) parents = [];
    if (marker) parents = parents.filter((parent) => parent.indent <= indent.length);
    if (marker || startsBlock || !line.text.includes('|')) tableHead = [];

    let next: Chunk | undefined;
    if (startsBlock && weight > CUT.block) next = { lines: [] };
    else if (marker && weight > CUT.item) next = { lines: [...parents], continues: parents.length };
    else if (tableHead.length > 0 && weight > CUT.item) next = { lines: [...tableHead], continues: 'table' };
    else if (weight > CUT.anywhere) next = { lines: [] };
    if (next) {
      yield chunk;
      [chunk, weight] = [next, 0];
    }

    chunk.lines.push(line);
    if (source.literal) chunk.lines.push(closerOf(source.literal));
    weight += weightOf(line.text);
    if (marker) parents.push({ text: `${marker}x`, index, shift: line.shift, indent: marker.length });
    else if (tableHead.length === 0 && isTableRule(line.text)) tableHead = [tame(previous, index - 1), line];
  }
  yield chunk;
}
