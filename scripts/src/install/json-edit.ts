// Adds to JSON text and takes away from it, leaving every other byte as it was. Each is the other's inverse, which
// jsonc-parser's own `modify` is not: it reformats the lines around an edit.
import { findNodeAtLocation, type JSONPath, type Node, parseTree } from 'jsonc-parser';

export interface JsonStyle {
  indent: string;
  eol: string;
}

function nodeAt(text: string, at: JSONPath): Node {
  const tree = parseTree(text);
  const node = tree && findNodeAtLocation(tree, at);
  if (!node) throw new Error(`The settings have nothing at ${at.join('.')}.`);
  return node;
}

const endOf = (node: Node): number => node.offset + node.length;

/** Adds a last item to the array at `at`, or with a `key` a last property to the object there. */
export function withAdded(
  text: string,
  at: JSONPath,
  item: { key?: string; value: unknown },
  style: JsonStyle,
): string {
  const container = nodeAt(text, at);
  const last = container.children?.at(-1);
  const newLine = (depth: number): string => style.eol + style.indent.repeat(depth);
  const label = item.key === undefined ? '' : `${JSON.stringify(item.key)}: `;
  const added = `\n${label}${JSON.stringify(item.value, null, style.indent)}`.replaceAll('\n', newLine(at.length + 1));
  if (last) return `${text.slice(0, endOf(last))},${added}${text.slice(endOf(last))}`;
  return text.slice(0, container.offset + 1) + added + newLine(at.length) + text.slice(endOf(container) - 1);
}

export function withRemoved(text: string, at: JSONPath): string {
  const value = nodeAt(text, at);
  const node = value.parent?.type === 'property' ? value.parent : value;
  const container = nodeAt(text, at.slice(0, -1));
  const siblings = container.children ?? [];
  const index = siblings.findIndex(({ offset }) => offset === node.offset);
  const [before, after] = [siblings[index - 1], siblings[index + 1]];
  if (before) return text.slice(0, endOf(before)) + text.slice(endOf(node));
  if (after) return text.slice(0, node.offset) + text.slice(after.offset);
  return text.slice(0, container.offset + 1) + text.slice(endOf(container) - 1);
}
