// Tokens as nested groups and statements. Python's and Ruby's blocks are given braces first, so one reader serves all.
import type { Node } from './tokens';

const CLOSING: Record<string, string> = { '(': ')', '[': ']', '{': '}' };
const HEADED = /^(?:if|for)$/;
const MAX_DEPTH = 80;
const MAX_PATH_WORDS = 12;
const JOINS_NEXT = new Set('. ?. &. , = := => -> + - * && || ?? ? == === != !== and or'.split(' '));
const JOINS_PREVIOUS = new Set('. ?. &. && || ?? ? : else elif elsif catch except rescue finally ensure'.split(' '));

export const isOpening = ({ kind, text }: Node): boolean => kind === 'symbol' && text in CLOSING;
export const isClosing = ({ kind, text }: Node): boolean => kind === 'symbol' && ')]}'.includes(text);
export const isGroup = (node: Node | undefined, bracket: string): boolean =>
  node?.kind === 'group' && node.text === bracket;
export const symbolAt = (text: string, line: number): Node => ({ kind: 'symbol', text, line });

/** A closing brace also closes the brackets left open inside it, so one slip does not swallow the rest of the file. */
export function nest(tokens: Node[]): Node[] {
  const top: Node[] = [];
  const open: Node[] = [];
  let tooDeep = 0;
  for (const token of tokens) {
    const items = open.at(-1)?.items ?? top;
    if (isOpening(token) && open.length < MAX_DEPTH) {
      const group: Node = { ...token, kind: 'group', items: [] };
      items.push(group);
      open.push(group);
    } else if (isClosing(token) && tooDeep === 0) {
      const depth = open.findLastIndex(({ text }) => CLOSING[text] === token.text);
      if (depth >= 0 && (token.text === '}' || depth === open.length - 1)) open.length = depth;
    } else {
      tooDeep += Number(isOpening(token)) - Number(isClosing(token));
      items.push(token);
    }
  }
  return top;
}

/** `linesEnd` is for languages in which a line end can finish any statement, and not only one with a block. */
export function statementsOf(nodes: Node[], linesEnd: boolean): Node[][] {
  const statements: Node[][] = [];
  let current: Node[] = [];
  let isDecorator = false;
  for (const node of nodes) {
    const last = current.at(-1);
    const mayEnd = node.indent !== undefined && last && (linesEnd || isGroup(last, '{')) && !isDecorator;
    // Go's `if` and `for` have semicolons before their block.
    const inHeader = HEADED.test(current[0]?.text ?? '') && !isGroup(current[1], '(') && !isGroup(last, '{');
    const ends = node.text === ';' && !inHeader;
    if (ends || (mayEnd && !JOINS_NEXT.has(last.text) && !JOINS_PREVIOUS.has(node.text))) {
      statements.push(current);
      current = [];
    }
    if (node.indent !== undefined) isDecorator = linesEnd && node.kind === 'symbol' && node.text === '@';
    if (!ends) current.push(node);
  }
  return [...statements, current].filter((statement) => statement.length > 0);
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
