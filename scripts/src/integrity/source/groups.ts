// Statements of tokens and bracketed groups, and ways to take them apart.
import type { SyntaxNode } from '../../syntax';

/** A token, or a bracketed group of them. Strings are spelt `"value"` whatever their quotes were. */
export interface Node {
  kind: 'word' | 'string' | 'number' | 'symbol' | 'group';
  text: string;
  line: number;
  /** On the first token of a statement: the whole statement. */
  statement?: SyntaxNode;
  items?: Node[];
}

export const CLOSING: Record<string, string> = { '(': ')', '[': ']', '{': '}' };
const MAX_PATH_WORDS = 12;

export const isGroup = (node: Node | undefined, bracket: string): boolean =>
  node?.kind === 'group' && node.text === bracket;

/** Without their closing semicolons. */
export function statementsOf(nodes: Node[]): Node[][] {
  const statements: Node[][] = [];
  for (const node of nodes) {
    if (node.statement || statements.length === 0) statements.push([]);
    statements.at(-1)?.push(node);
  }
  for (const statement of statements) while (statement.at(-1)?.text === ';') statement.pop();
  return statements.filter((statement) => statement.length > 0);
}

export function splitAt(nodes: Node[], separator: string): Node[][] {
  const parts: Node[][] = [[]];
  for (const node of nodes) {
    if (node.text === separator) parts.push([]);
    else parts.at(-1)?.push(node);
  }
  return parts.filter((part) => part.length > 0);
}

export const argumentsOf = (group: Node | undefined): Node[][] => splitAt(group?.items ?? [], ',');

/** The nodes' spellings in order, brackets included, less trailing commas and semicolons. */
export function flatten(nodes: Node[], into: string[] = []): string[] {
  for (const [i, { text, items }] of nodes.entries()) {
    if (text === ';' || (text === ',' && i === nodes.length - 1)) continue;
    into.push(text);
    if (items) flatten(items, into).push(CLOSING[text] ?? '');
  }
  return into;
}

const WORD = /^[\p{L}_$@]/u;
const LITERAL = /^(?:["\d]|(?:true|false|null|nil|None|True|False|undefined)$)/;

export const isLiteral = (token: string): boolean => LITERAL.test(token);
export const isName = (token: string): boolean => WORD.test(token) && !isLiteral(token);

/** Tokens as one readable line. */
export function show(tokens: string[]): string {
  const isWordy = (token = ''): boolean => isName(token) || isLiteral(token);
  const isSpaced = (token = ''): boolean => /^(?:[=!<>:]==?|=>|->|&&|\|\||[=<>+*])$/.test(token);
  const needsSpace = (token: string, before?: string): boolean =>
    before === ',' || before === ':' || isSpaced(token) || isSpaced(before) || (isWordy(token) && isWordy(before));
  return tokens.map((token, i) => (i > 0 && needsSpace(token, tokens[i - 1]) ? ` ${token}` : token)).join('');
}

/** The dotted name that begins at `from`, such as `it.skip`, and the index after it. */
export function pathAt(nodes: Node[], from: number): { path: string; end: number } {
  const words: string[] = [];
  let end = from;
  while (nodes[end]?.kind === 'word' && words.length < MAX_PATH_WORDS) {
    words.push(nodes[end++]?.text ?? '');
    if (!['.', '::'].includes(nodes[end]?.text ?? '') || nodes[end + 1]?.kind !== 'word') break;
    end++;
  }
  return { path: words.join('.'), end };
}

/** What a call's first argument names: a string's value, or the expression as written. */
export const titleOf = (nodes: Node[] = []): string =>
  nodes.length === 1 && nodes[0]?.kind === 'string' ? nodes[0].text.slice(1, -1) : show(flatten(nodes));
