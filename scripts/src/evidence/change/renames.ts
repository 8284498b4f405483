// Names that a change only spells anew. A line that differs in nothing else holds old behaviour.
import type { SyntaxNode, Tree } from '../../syntax';

const DECLARES = /declaration|definition|declarator|_item$|_spec$|^(?:singleton_)?method$|^class$/;
const NAME = /[\p{L}\p{N}_$]+/gu;

/** Each declared name, with the lines that declare it. The name is cut out of them. */
function declarationsIn(trees: Tree[]): Map<string, string[]> {
  const found = new Map<string, string[]>();
  for (const { rootNode } of trees) {
    const lines = rootNode.source.text.split('\n');
    const waiting: SyntaxNode[] = [rootNode];
    for (let node = waiting.pop(); node; node = waiting.pop()) {
      for (const child of node.children) waiting.push(child);
      if (node.field !== 'name' || !DECLARES.test(node.parent?.type ?? '')) continue;
      const { text: name, line } = node;
      const rest = (lines[line - 1] ?? '').slice(0, 300).replace(NAME, (word) => (word === name ? '\0' : word));
      found.set(name, [...(found.get(name) ?? []), rest.trim()]);
    }
  }
  return found;
}

/** Gives an old line its new names: those whose declaration took the place of one, and only one, that is otherwise the same. */
export function renamer(before: Tree[], after: Tree[]): (line: string) => string {
  const [old, now] = [declarationsIn(before), declarationsIn(after)];
  const onlyIn = (own: typeof old, other: typeof old): Map<string, string[]> => {
    const byLines = new Map<string, string[]>();
    for (const [name, lines] of own)
      if (!other.has(name)) byLines.set(lines.join('\n'), [...(byLines.get(lines.join('\n')) ?? []), name]);
    return byLines;
  };
  const come = onlyIn(now, old);
  const renames = new Map<string, string>();
  for (const [lines, [from, ...rivals]] of onlyIn(old, now)) {
    const [to, ...others] = come.get(lines) ?? [];
    if (from && to && rivals.length + others.length === 0) renames.set(from, to);
  }
  return (line) => line.replace(NAME, (word) => renames.get(word) ?? word);
}
