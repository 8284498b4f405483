// Records state their facts as "Label: value" lines, bold or not, in paragraphs, lists and quotations.
import type { Nodes } from 'mdast';
import { frontMatter } from '../system/markdown/parse';
import type { Span } from './edits';

/** The span is that of the value's first line; `value` has its wrapped lines too, as Markdown. */
export interface Field extends Span {
  label: string;
  value: string;
}

const LINE = /[^\r\n]+/g;
const LABEL =
  /^[\s>]{0,20}[*_]{0,2}(\p{L}[\p{L}\p{N} \u00a0/_-]{0,40}?)[*_]{0,2}\s?[:：](?:[*_]{1,2}(?=\s|$)|\*\*(?!.*\*\*))?\s*/u;
const YAML_ENTRY = /^(["']?)([\w -]{1,40})\1\s?:[ \t\u00a0]*/;
const YAML_VALUE = /^(?:"(.*)"|'(.*)'|(.*?))(?:\s#.*)?$/;
const LINK = /!?\[([^[\]]{0,300})\]\([^()]{0,500}\)/g;
const MARKUP = /<!--.{0,500}?-->|<\/?\w[^<>]{0,200}>|[*`~]|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])/gu;

export const spanOf = (node: Nodes): Span => ({
  start: node.position?.start.offset ?? 0,
  end: node.position?.end.offset ?? 0,
});

export const sourceOf = (text: string, { start, end }: Span): string => text.slice(start, end);

/** The words of a label, a cell or a short value. */
export const plain = (markdown: string): string =>
  markdown.replace(LINK, '$1').replace(MARKUP, '').replace(/\s+/g, ' ').trim();

export function linesOf(text: string, span: Span): (Span & { line: string })[] {
  return [...sourceOf(text, span).matchAll(LINE)].map(({ 0: line, index }) => ({
    line,
    start: span.start + index,
    end: span.start + index + line.trimEnd().length,
  }));
}

export function fieldsOf(text: string, node: Nodes): Field[] {
  if (node.type === 'list' || node.type === 'listItem' || node.type === 'blockquote') {
    return node.children.flatMap((child) => fieldsOf(text, child));
  }
  if (node.type !== 'paragraph') return [];
  const fields: Field[] = [];
  for (const { line, start, end } of linesOf(text, spanOf(node))) {
    const match = LABEL.exec(line);
    const last = fields.at(-1);
    if (match) {
      const from = Math.min(start + match[0].length, end);
      fields.push({ label: plain(match[1] ?? '').toLowerCase(), value: text.slice(from, end), start: from, end });
    } else if (last) last.value += `${last.value ? ' ' : ''}${line.trim()}`;
  }
  return fields;
}

/** Front matter is read by line, since the YAML is often invalid, as with an unquoted @name. The span takes in any quotes. */
export function frontFields(text: string): Field[] {
  return linesOf(text, frontMatter(text) ?? { start: 0, end: 0 }).flatMap(({ line, start, end }) => {
    const entry = YAML_ENTRY.exec(line);
    if (!entry) return [];
    const [, double, single, bare] = YAML_VALUE.exec(line.slice(entry[0].length, 500).trim()) ?? [];
    const value = (double?.replace(/\\(["\\])/g, '$1') ?? single ?? bare ?? '').trim();
    return [{ label: entry[2]?.toLowerCase() ?? '', value, start: Math.min(start + entry[0].length, end), end }];
  });
}

export const findField = (fields: Field[], label: RegExp): Field | undefined =>
  fields.find((field) => label.test(field.label));
