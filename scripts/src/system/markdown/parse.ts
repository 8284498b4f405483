import type { Nodes, Parent, RootContent } from 'mdast';
import { toString as nodeText } from 'mdast-util-to-string';
import remarkGfm from 'remark-gfm';
import remarkParse from 'remark-parse';
import { unified } from 'unified';
import { type Chunk, type ChunkLine, chunksOf, REST } from './chunks';
import { type Line, scanLines } from './sections';

export { frontMatter } from './sections';

type Point = NonNullable<Nodes['position']>['start'];

const parser = unified().use(remarkParse).use(remarkGfm).freeze();
const DEFINITION = /^ {0,3}\[([^\]^]{1,200})\]:[ \t]*\S{1,500}(?=[ \t]*$|[ \t]+["'(])/;
const BRACKETED = /\[([^[\]]{1,200})\]/g;

/** What a fence or comment holds. */
function literalValue(lines: Line[], first: number): string | undefined {
  const literal = lines[first]?.literal;
  if (!literal) return undefined;
  const texts = lines.slice(first, literal.last + 1).map(({ text }) => text);
  if (literal.marker === '<!--') return texts.join('\n').slice(literal.prefix.length);
  const margin = new RegExp(`^[ \\t${literal.prefix.includes('>') ? '>' : ''}]{0,${literal.prefix.length}}`);
  return texts
    .slice(1, literal.closed ? -1 : undefined)
    .map((text) => text.replace(margin, ''))
    .join('\n');
}

/** Parses one chunk, with the link definitions that it uses, and gives its nodes the document's positions. */
function parseChunk(chunk: Chunk, lines: Line[], definitions: Map<string, string>): RootContent[] {
  const body = chunk.lines.map(({ text }) => text).join('\n');
  const labels = definitions.size > 0 ? [...body.matchAll(BRACKETED)] : [];
  const used = new Set(labels.flatMap(([, label = '']) => definitions.get(label.toLowerCase()) ?? []));
  const preamble = [...used].map((definition) => `${definition}\n\n`).join('');
  const starts = [preamble.length];
  for (const { text } of chunk.lines) starts.push((starts.at(-1) ?? 0) + text.length + 1);
  const rowOf = (point: Point): number => point.line - 1 - 2 * used.size;

  function place(point: Point): Point {
    const { index, shift, text, rest } = chunk.lines[rowOf(point)] as ChunkLine;
    const line = lines[index] as Line;
    const within = (point.offset ?? 0) - (starts[rowOf(point)] ?? 0);
    const toEnd = within >= text.length && (rest !== undefined || !line.prose);
    const column = toEnd ? line.text.length : Math.min(within + shift, line.text.length);
    return { line: index + 1, column: column + 1, offset: line.start + column };
  }

  function restore(node: Nodes): void {
    if (!node.position) {
      if ('children' in node) node.children.forEach(restore);
      return;
    }
    const { start, end } = node.position;
    node.position = { start: place(start), end: place(end) };
    if ('children' in node) node.children.forEach(restore);
    if (!('value' in node)) return;
    if (node.value.includes(REST)) {
      const rests = chunk.lines.slice(rowOf(start), rowOf(end) + 1).flatMap(({ rest }) => rest ?? []);
      node.value = node.value.replaceAll(REST, () => rests.shift() ?? REST);
    }
    if (node.type === 'code' || node.type === 'html') {
      node.value = literalValue(lines, node.position.start.line - 1) ?? node.value;
    }
  }

  const nodes = parser.parse(preamble + body).children.filter((node) => rowOf(node.position?.start as Point) >= 0);
  nodes.forEach(restore);
  return nodes;
}

function extend(node: Parent, by: Parent, children: RootContent[]): void {
  for (const child of children) node.children.push(child);
  if (node.position && by.position) node.position.end = by.position.end;
}

/** Adds a chunk's blocks to those before it, joining a list or table that was cut in two. */
function graft(blocks: RootContent[], added: RootContent[], continues: Chunk['continues']): void {
  const [last, first] = [blocks.at(-1), added[0]];
  if (continues === 'table' && last?.type === 'table' && first?.type === 'table') {
    extend(last, first, first.children.slice(1));
    added.shift();
  } else if (typeof continues === 'number' && last?.type === 'list' && first?.type === 'list') {
    const [item, repeated] = [last.children.at(-1), continues > 0 ? first.children.shift() : undefined];
    if (item && repeated) {
      graft(item.children, repeated.children.slice(1), continues - 1);
      extend(item, repeated, []);
    }
    if (repeated || last.ordered === first.ordered) extend(last, added.shift() as Parent, first.children);
  }
  for (const block of added) blocks.push(block);
}

function definitionsOf(lines: Line[]): Map<string, string> {
  const definitions = new Map<string, string>();
  for (const line of lines.toReversed()) {
    const [definition, label = ''] = (line.prose && DEFINITION.exec(line.text)) || [];
    if (definition) definitions.set(label.toLowerCase(), definition);
  }
  return definitions;
}

/** The blocks as they are parsed, with a long list in parts. The whole tree of a long text takes hundreds of megabytes. */
export function* streamBlocks(lines: Line[]): Generator<RootContent> {
  const definitions = definitionsOf(lines);
  const blocks: RootContent[] = [];
  for (const chunk of chunksOf(lines)) {
    graft(blocks, parseChunk(chunk, lines, definitions), chunk.continues);
    yield* blocks.splice(0, blocks.length - 1);
    const [last] = blocks;
    if (last?.type === 'list') yield { ...last, children: last.children.splice(0, last.children.length - 1) };
  }
  yield* blocks;
}

/** The document's top-level blocks, less its front matter. Lines and offsets are those of `text`. */
export function parseMarkdown(text: string): RootContent[] {
  const lines = scanLines(text);
  const definitions = definitionsOf(lines);
  const blocks: RootContent[] = [];
  for (const chunk of chunksOf(lines)) graft(blocks, parseChunk(chunk, lines, definitions), chunk.continues);
  return blocks;
}

/** A node's words, without markup, on one line. */
export const textOf = (node: Nodes): string => nodeText(node, { includeHtml: false }).replace(/\s+/g, ' ').trim();
