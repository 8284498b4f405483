import { argumentsOf, flatten, type Node, statementsOf } from '../source/groups';
import { closingOf } from './literals';

const DECORATION = /^(?:await|async|&|mut|final|new|\?)$/;
const CONVERSION = /^(?:unwrap|to_string|to_owned|into|clone|as_str|as_ref|to_vec|Error)$/;
/** Testing Library's `findByText` is `getByText` with a wait. */
const WAITING_QUERY = /^find(?=(?:All)?By(?:Text|Role|LabelText|PlaceholderText|AltText|DisplayValue|Title|TestId)$)/;
const PROPERTY = /^"[a-z_]\w*"$/i;
const BEFORE_BLOCK = /^(?:=>|->|\()$/;

const SIZE = /^(?:length|len|size|Length|Count)$/;
const MAX_JOINED_LENGTH = 4000;

export const LENGTH = ['.', 'length'];

export const isLength = (operand: string[]): boolean => operand.slice(-2).join() === LENGTH.join();
export const bothWays = ([a = [], b = []]: string[][]): [string[], string[]][] => [
  [a, b],
  [b, a],
];

/** `len(items)` and `items.size()` are `items.length`. */
export function withPlainLength(tokens: string[]): string[] {
  const isCounted = tokens[0] === 'len' || (tokens[0] === 'count' && tokens[2]?.startsWith('$'));
  if (isCounted && closingOf(tokens, 1) === tokens.length - 1) return [...tokens.slice(2, -1), ...LENGTH];
  const dot = tokens.length - (tokens.slice(-2).join('') === '()' ? 4 : 2);
  return tokens[dot] === '.' && SIZE.test(tokens[dot + 1] ?? '') ? [...tokens.slice(0, dot), ...LENGTH] : tokens;
}

/** Strings that were split to fit the line are one string. */
const isJoinable = (token = ''): boolean => token.length < MAX_JOINED_LENGTH && token.startsWith('"');

/** An operand's tokens, less what only the compiler or the formatter cares about. */
export function operandOf(nodes: Node[]): string[] {
  const tokens: string[] = [];
  for (let at = 0; at < nodes.length; at++) {
    const [node, next] = [nodes[at], nodes[at + 1]];
    if (!node || (node.text === 'as' && next?.kind === 'word' && at > 0)) break;
    const isLast = next === undefined || next.text === '.';
    const isAsserted = node.text === '!' && at > 0 && isLast;
    if (node.text === '.' && CONVERSION.test(next?.text ?? '') && nodes[at + 2]?.items?.length === 0) at += 2;
    else if (
      isAsserted ||
      node.text === ';' ||
      (node.text === '::' && at === 0) ||
      (DECORATION.test(node.text) && (node.text !== '?' || isLast))
    )
      continue;
    else if (node.items) for (const token of groupOf(node, nodes[at - 1], next)) tokens.push(token);
    else if (node.kind === 'string' && next?.text === ':' && at === 0) tokens.push(node.text.slice(1, -1));
    else if (node.kind === 'string' && isJoinable(tokens.at(-1)))
      tokens.push(`${tokens.pop()?.slice(0, -1)}${node.text.slice(1)}`);
    else if (node.text !== '+' || next?.kind !== 'string' || nodes[at - 1]?.kind !== 'string') {
      tokens.push(node.text === '?.' ? '.' : node.text.replace(WAITING_QUERY, 'get'));
    }
  }
  return tokens;
}

/** What a block works out last, whether or not it returns or stores it. */
export function lastStatement(block: Node): Node[] {
  const statement = statementsOf(block.items ?? []).at(-1) ?? [];
  const isStored = /^(?:const|let|var|_)$/.test(statement[0]?.text ?? '') || statement[1]?.text === '=';
  return statement.slice(statement.findIndex(({ text }) => text === 'return' || (isStored && /^:?=$/.test(text))) + 1);
}

/** Rust's `format!("{}", name)` is `format!("{name}")`. */
function withNamesInlined(parts: string[][]): string[][] {
  const [[template = ''] = [], ...values] = parts;
  const unnamed = values.filter(([name, equals, value]) => equals !== '=' || name !== value);
  if (!template.startsWith('"') || !template.includes('{') || unnamed.some(({ length }) => length > 1)) return parts;
  const inlined = template.replace(/\{(?=[:}])/g, () => `{${unnamed.shift() ?? ''}`);
  return [[inlined], ...unnamed];
}

function groupOf(group: Node, before: Node | undefined, after: Node | undefined): string[] {
  // Of a function's body only the last statement is the subject; the rest is set-up.
  if (group.text === '{' && BEFORE_BLOCK.test(before?.text ?? '')) return operandOf(lastStatement(group));
  const given = argumentsOf(group).map(operandOf);
  const parts = before?.text === '!' ? withNamesInlined(given) : given;
  const inner = parts.flatMap((part, i) => (i > 0 ? [',', ...part] : part));
  const [key = '', more] = inner;
  if (group.text === '[' && (before?.kind === 'word' || before?.items) && !more && PROPERTY.test(key))
    return ['.', key.slice(1, -1)];
  const isCast = group.items?.some(({ text }) => text === 'as');
  const isWrapping =
    group.text === '(' && parts.length === 1 && ((!before && (!after || isCast)) || after?.text === '=>');
  return isWrapping ? inner : [group.text, ...inner, flatten([{ ...group, items: [] }])[1] ?? ''];
}
