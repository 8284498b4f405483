// Ruby as tokens. Its keyword blocks get braces, and `a if b` becomes `if b { a }`.
import type { SyntaxNode } from '../../syntax';
import type { Node } from '../source/groups';
import { asStatement, blockAt, type Dialect, stringAt, tokensOf, tokensOfAll, wordAt } from '../source/tokens';

const CLAUSE = /^(?:rescue|else|ensure)$/;
const DEFINITION = /^(?:(?:singleton_)?(?:method|class)|module)$/;

const all = (nodes: SyntaxNode[]): Node[] => tokensOfAll(nodes, rubyDialect);

/** `begin { … } rescue { … }`, also for the body of a method or a block that has such clauses. */
function guarded(node: SyntaxNode): Node[] {
  const parts = node.namedChildren;
  const clauses = parts.filter(({ type }) => CLAUSE.test(type)).flatMap((clause) => tokensOf(clause, rubyDialect));
  return [wordAt('begin', node), blockAt(all(parts.filter(({ type }) => !CLAUSE.test(type))), node), ...clauses];
}

/** A body, which the grammar leaves out when it is empty, comes last and always has braces. */
function withBody(node: SyntaxNode): Node[] {
  const body = node.childForFieldName('body');
  const inner = body?.type === 'then' ? all(body.children) : all(body ? [body] : []);
  return [...all(node.children.filter((child) => child !== body && child.type !== ';')), blockAt(inner, node)];
}

const heredocs = new WeakMap<SyntaxNode, SyntaxNode | undefined>();

/** A here document's lines come after its statement, in the order of their openings. */
function heredocText(opening: SyntaxNode): string {
  if (!heredocs.has(opening)) {
    let root = opening;
    while (root.parent) root = root.parent;
    const bodies = root.descendantsOfType('heredoc_body');
    for (const [i, each] of root.descendantsOfType('heredoc_beginning').entries()) heredocs.set(each, bodies[i]);
  }
  const text = heredocs.get(opening)?.text ?? '';
  return text.slice(0, text.lastIndexOf('\n'));
}

function rewrite(node: SyntaxNode): Node[] | undefined {
  const { type } = node;
  if (!node.isNamed) return /^(?:do|then|end)$/.test(type) ? [] : undefined;
  if (DEFINITION.test(type) || type === 'rescue') return withBody(node);
  switch (type) {
    case 'do_block':
    case 'then':
    case 'do':
      return [blockAt(all(node.children), node)];
    case 'else':
    case 'ensure':
      return [wordAt(type, node), blockAt(all(node.namedChildren), node)];
    case 'begin':
      return guarded(node);
    case 'body_statement':
      return node.children.some((child) => CLAUSE.test(child.type)) ? asStatement(guarded(node), node) : undefined;
    case 'if_modifier':
    case 'unless_modifier': {
      const [body = node, ...header] = node.children;
      return [...all(header), blockAt(asStatement(all([body]), body), node)];
    }
    case 'heredoc_beginning':
      return [stringAt(heredocText(node), node)];
    case 'heredoc_body':
    case 'uninterpreted':
      return [];
    default:
      return undefined;
  }
}

export const rubyDialect: Dialect = {
  lists: ['program', 'body_statement', 'block_body', 'begin', 'then', 'do', 'else', 'ensure'],
  strings: ['string', 'string_array', 'symbol_array', 'subshell', 'regex'],
  atoms: ['simple_symbol', 'delimited_symbol', 'character'],
  rewrite,
};
