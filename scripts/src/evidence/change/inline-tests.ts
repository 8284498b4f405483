// Tests that live inside a source file: Rust's test modules, and Vitest's in-source blocks.
import type { SyntaxNode, Tree } from '../../syntax';

const TEST_ATTRIBUTE = /^#\[(?:cfg\((?:all\()?test\b|(?:\w+::)*(?:rs)?test\b)/;

export interface Parts {
  code: string;
  tests: string;
  /** The nodes that make up `tests`. */
  nodes: Set<SyntaxNode>;
}

function findTestNodes({ language, rootNode }: Tree): SyntaxNode[] {
  const items = rootNode.namedChildren;
  if (language !== 'rust')
    return items.filter((item) => item.childForFieldName('condition')?.text === '(import.meta.vitest)');
  const found: SyntaxNode[] = [];
  let attributes: SyntaxNode[] = [];
  for (const item of items) {
    if (item.type === 'attribute_item') attributes.push(item);
    else {
      if (attributes.some(({ text }) => TEST_ATTRIBUTE.test(text))) found.push(...attributes, item);
      attributes = [];
    }
  }
  return found;
}

export function splitTests(text = '', tree?: Tree): Parts {
  const nodes = tree ? findTestNodes(tree) : [];
  const code = [...nodes, undefined].map((node, i) => text.slice(nodes[i - 1]?.endIndex ?? 0, node?.startIndex));
  return { code: code.join(''), tests: nodes.map((node) => node.text).join('\n'), nodes: new Set(nodes) };
}
