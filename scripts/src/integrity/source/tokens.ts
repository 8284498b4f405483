// A syntax tree as statements of tokens and bracketed groups: one shape for every language, so that one reader of
// assertions serves all. Layout, comments and the style of quotes are gone.
import type { SyntaxNode } from '../../syntax';
import { CLOSING, flatten, type Node, show } from './groups';
import { spellNumber, spellString, withoutQuotes } from './spelling';

/** How one grammar's nodes become tokens. */
export interface Dialect {
  /** The types whose named children are statements. */
  lists: string[];
  /** The types that are one quoted string. */
  strings: string[];
  /** The types that are one value as written, such as characters and patterns. */
  atoms?: string[];
  /** Whether a child of a list begins a statement, where not every named one does. */
  beginsStatement?(node: SyntaxNode, previous: SyntaxNode | undefined): boolean;
  /** Tokens for a node that needs its own; undefined for the usual ones. */
  rewrite?(node: SyntaxNode): Node[] | undefined;
}

const OPENING = /^(?:[([{]|#\[)$/;
const WORD = /^[$@#]*[\p{L}_$]/u;
const INTERPOLATION = /^(?:interpolation|template_substitution)$/;
const HAS_BODY = /^(?:(?:if|for|for_in|enhanced_for|foreach|while|do)_statement|else(?:_if)?_clause)$/;
/** Only broken code has brackets within brackets among the children of one node. */
const MAX_OPEN = 3;

export const wordAt = (text: string, { line }: { line: number }): Node => ({ kind: 'word', text, line });
export const symbolAt = (text: string, { line }: { line: number }): Node => ({ kind: 'symbol', text, line });
export const blockAt = (items: Node[], { line }: { line: number }): Node => ({ kind: 'group', text: '{', line, items });
export const stringAt = (value: string, { line }: { line: number }): Node => ({
  kind: 'string',
  text: spellString(value),
  line,
});

export function asStatement(tokens: Node[], syntax: SyntaxNode): Node[] {
  if (tokens[0]) tokens[0].statement = syntax;
  return tokens;
}

/** The one statement of `if (a) return;`, which is read as if it had braces. */
function isBareBody({ type, field, parent }: SyntaxNode): boolean {
  if (!type.endsWith('_statement') || type === 'compound_statement' || !HAS_BODY.test(parent?.type ?? '')) return false;
  const isElse = field === 'alternative' || parent?.type === 'else_clause';
  return isElse ? type !== 'if_statement' : field === 'body' || field === 'consequence';
}

/** The code inside a string is spelt as all other code is, so that formatting it changes nothing. */
function textOfString(node: SyntaxNode, dialect: Dialect): string {
  const slice = (from: number, to: number): string => node.source.text.slice(from, to);
  let [text, at] = ['', node.startIndex];
  for (const part of node.children.filter(({ type }) => INTERPOLATION.test(type))) {
    const code = part.namedChildren.find(({ type }) => type !== 'interpolation_brace');
    // Ruby's can hold whole statements, and its formatters leave them alone.
    if (!code || part.children[0]?.type === '#{') continue;
    text += slice(at, code.startIndex).trimEnd() + show(flatten(tokensOf(code, dialect))).replaceAll('"', "'");
    text += slice(code.endIndex, part.endIndex).trimStart();
    at = part.endIndex;
  }
  return text + slice(at, node.endIndex);
}

/** A leaf can hold two words, as Python's `not in` does. */
function tokensOfLeaf(node: SyntaxNode): Node[] {
  return (node.text.match(/\S+/g) ?? []).map((text) => {
    if (/^\.?\d/.test(text)) return { kind: 'number', text: spellNumber(text), line: node.line };
    return WORD.test(text) ? wordAt(text, node) : symbolAt(text, node);
  });
}

/** Siblings, with what stands between two brackets as a group. */
export function tokensOfAll(siblings: SyntaxNode[], dialect: Dialect): Node[] {
  const tokens: Node[] = [];
  const open: Node[] = [];
  const isList = dialect.lists.includes(siblings[0]?.parent?.type ?? '');
  let previous: SyntaxNode | undefined;
  for (const node of siblings) {
    if (node.isComment) continue;
    const into = open.at(-1)?.items ?? tokens;
    if (!node.isNamed && OPENING.test(node.type) && open.length < MAX_OPEN) {
      const group: Node = { kind: 'group', text: node.type.slice(-1), line: node.line, items: [] };
      into.push(group);
      open.push(group);
    } else if (!node.isNamed && node.type === CLOSING[open.at(-1)?.text ?? '']) open.pop();
    else {
      const own = tokensOf(node, dialect);
      const begins = isList && (dialect.beginsStatement?.(node, previous) ?? node.isNamed);
      // Where the grammar lost its way, a new line is the best guess at a new statement.
      const resumes = node.parent?.type === 'ERROR' && node.isNamed && node.line > (previous?.endLine ?? 0);
      if ((begins || resumes) && !own[0]?.statement) asStatement(own, node);
      if (isBareBody(node)) into.push(blockAt(asStatement(own, node), node));
      else for (const token of own) into.push(token);
    }
    previous = node;
  }
  return tokens;
}

export function tokensOf(node: SyntaxNode, dialect: Dialect): Node[] {
  const own = dialect.rewrite?.(node);
  if (own) return own;
  if (node.isNamed && dialect.strings.includes(node.type))
    return [stringAt(withoutQuotes(textOfString(node, dialect)), node)];
  if (node.isNamed && dialect.atoms?.includes(node.type)) return [stringAt(node.text, node)];
  return node.children.length > 0 ? tokensOfAll(node.children, dialect) : tokensOfLeaf(node);
}
