import type { Nodes, RootContent } from 'mdast';
import { toString as nodeText } from 'mdast-util-to-string';
import remarkGfm from 'remark-gfm';
import remarkParse from 'remark-parse';
import { unified } from 'unified';

const parser = unified().use(remarkParse).use(remarkGfm);

/** The text between a document's opening `---` lines, and where the rest begins. */
export function frontMatter(text: string): { yaml: string; end: number } | undefined {
  const match =
    /^---[ \t]*\r?\n(?=[ \t]*(?:#.*\r?\n)*["']?[\w-]+["']?[ \t]*:)([\s\S]*?)\r?\n(?:---|\.\.\.)[ \t]*(?:\r?\n|$)/.exec(
      text,
    );
  return match ? { yaml: match[1] ?? '', end: match[0].length } : undefined;
}

/** The document's top-level blocks, less its front matter. Lines and offsets are those of `text`. */
export function parseMarkdown(text: string): RootContent[] {
  const end = frontMatter(text)?.end ?? 0;
  const body = text.slice(0, end).replace(/[^\r\n]/g, ' ') + text.slice(end);
  return parser.parse(body.replace(/[\u00a0\u202f]/g, ' ')).children;
}

/** A node's words, without markup, on one line. */
export const textOf = (node: Nodes): string => nodeText(node, { includeHtml: false }).replace(/\s+/g, ' ').trim();
