// Edits to JSON by offset. jsonc-parser's own `modify` lays out the neighbouring lines afresh, so it is not used.
import { type Node, type ParseError, parseTree, printParseErrorCode } from 'jsonc-parser';
import { badInput } from '../system/errors';
import { type Edit, insertAt } from './edits';

const LOOK_BACK = 300;
const INDENT = /^[ \t]+(?=")/m;

export function parseJson(text: string, name: string): Node {
  const errors: ParseError[] = [];
  let tree: Node | undefined;
  try {
    tree = parseTree(text.replace(/[\u00a0\u202f]/g, ' '), errors, { allowTrailingComma: true });
  } catch {
    throw badInput(`${name} is nested too deeply, and is left alone.`);
  }
  const [first] = errors;
  if (tree && !first) return tree;
  const line = text.slice(0, first?.offset).split(/\r\n?|\n/).length;
  throw badInput(
    `${name}, line ${line}: it is not JSON (${first ? printParseErrorCode(first.error) : 'empty'}), and is left alone.`,
  );
}

export const entriesOf = (node: Node | undefined): [string, Node][] =>
  node?.type === 'object'
    ? (node.children ?? []).flatMap(({ children: [key, value] = [] }): [string, Node][] =>
        key && value ? [[key.value, value]] : [],
      )
    : [];

export const itemsOf = (node: Node | undefined): Node[] => (node?.type === 'array' ? (node.children ?? []) : []);

/** The value under the first of `keys` that the object has. Of a repeated key, JSON takes the last. */
export function childOf(node: Node | undefined, ...keys: string[]): Node | undefined {
  const entries = new Map(entriesOf(node));
  return keys.map((key) => entries.get(key)).find(Boolean);
}

export const stringOf = (node: Node | undefined): string | undefined =>
  node?.type === 'string' || node?.type === 'number' ? String(node.value) : undefined;

export const endOf = ({ offset, length }: Node): number => offset + length;

export const setValue = (node: Node, value: unknown): Edit => ({
  start: node.offset,
  end: endOf(node),
  text: JSON.stringify(value),
});

/** The indent of the line that holds `offset`. It looks back only so far, since a whole file can be one line. */
export function indentAt(text: string, offset: number): string {
  const recent = text.slice(Math.max(0, offset - LOOK_BACK), offset);
  return /^[ \t]*/.exec(recent.split(/[\r\n]/).at(-1) ?? '')?.[0] ?? '';
}

export const indentUnit = (text: string): string => INDENT.exec(text)?.[0] ?? '  ';

/** Adds members, given as unindented JSON text, at the end of an object or array, spaced like those that are there. */
export function appendMembers(text: string, parent: Node, members: string[]): Edit[] {
  if (members.length === 0) return [];
  const last = parent.children?.at(-1);
  const outer = indentAt(text, parent.offset);
  const inline = last && !/[\r\n]/.test(text.slice(parent.offset, last.offset));
  const gap = inline ? ' ' : `\n${last ? indentAt(text, last.offset) : outer + indentUnit(text)}`;
  const added = members.map((member) => gap + member.replaceAll('\n', gap)).join(',');
  const rest = text.slice(last ? endOf(last) : parent.offset + 1, endOf(parent) - 1);
  if (!last) return [insertAt(parent.offset + 1, /[\r\n]/.test(rest) ? added : `${added}\n${outer}`)];
  // A comment after the last member stays on that member's line.
  const comment = /^[ \t]*\/\/[^\r\n]*/.exec(rest)?.[0].length ?? 0;
  return [insertAt(endOf(last), ','), insertAt(endOf(last) + comment, added)];
}

/** Takes some items out of an array, each with the comma that parts it from the rest. */
export function removeItems(array: Node, unwanted: Set<Node>): Edit[] {
  const items = itemsOf(array);
  const lastKept = items.findLastIndex((item) => !unwanted.has(item));
  if (unwanted.size > 0 && lastKept < 0) return [{ start: array.offset + 1, end: endOf(array) - 1, text: '' }];
  return items.flatMap((item, index) => {
    const [before, after] = [items[index - 1], items[index + 1]];
    if (!unwanted.has(item)) return [];
    if (index < lastKept && after) return [{ start: item.offset, end: after.offset, text: '' }];
    return before ? [{ start: endOf(before), end: endOf(item), text: '' }] : [];
  });
}
