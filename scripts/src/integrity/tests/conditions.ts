// A bare condition, such as `n > 2` or `name.startsWith("a")`, as the relation that a matcher would give it.
import { argumentsOf, isGroup, type Node, pathAt } from '../source/groups';
import { partsOf } from './relations';

export interface Condition {
  parts: string[];
  operands: Node[][];
}

const EQUALITIES = new Map([
  ['==', ['equal']],
  ['===', ['equal']],
  ['is', ['equal']],
  ['!=', ['not', 'equal']],
  ['!==', ['not', 'equal']],
  ['in', ['contain']],
  ['instanceof', ['instance']],
]);
const ORDERINGS = new Map([
  ['>', ['greater']],
  ['>=', ['greater', 'equal']],
  ['<', ['less']],
  ['<=', ['less', 'equal']],
]);
const METHOD =
  /^(?:contains|includes|include\?|equals|isEmpty|is_(?:empty|none|some|ok|err)|empty\?|nil\?|(?:start|end)s?_?[wW]ith\??)$/;
const FUNCTIONS: [RegExp, string][] = [
  [/^(?:reflect\.Deep|bytes\.|cmp\.|slices\.)Equal$/, 'equal'],
  [/^(?:strings|slices)\.Contains$/, 'contain'],
  [/^errors\.(?:Is|As)$/, 'wrap'],
  [/^isinstance$/, 'instance'],
];

export const isOrdering = (node?: Node): boolean => ORDERINGS.has(node?.text ?? '');

export const unwrap = (nodes: Node[]): Node[] =>
  nodes.length === 1 && isGroup(nodes[0], '(') ? unwrap(nodes[0]?.items ?? []) : nodes;

function readComparison(nodes: Node[]): Condition | undefined {
  const equality = nodes.findIndex(({ text }) => EQUALITIES.has(text));
  // Two angle brackets are a type's, or a range.
  const at = equality < 0 && nodes.filter(isOrdering).length === 1 ? nodes.findIndex(isOrdering) : equality;
  const operator = nodes[at]?.text ?? '';
  const parts = EQUALITIES.get(operator) ?? ORDERINGS.get(operator);
  if (!parts) return undefined;
  const negations = nodes.flatMap(({ text }) => (text === 'not' ? ['not'] : []));
  const sides = [nodes.slice(0, at), nodes.slice(at + 1)].map((side) => side.filter(({ text }) => text !== 'not'));
  return { parts: [...negations, ...parts], operands: operator === 'in' ? sides.reverse() : sides };
}

function readCall(nodes: Node[]): Condition | undefined {
  const call = isGroup(nodes.at(-1), '(') ? nodes.at(-1) : undefined;
  const dot = nodes.length - (call ? 3 : 2);
  const method = nodes[dot]?.text === '.' ? (nodes[dot + 1]?.text ?? '') : '';
  if (METHOD.test(method)) return { parts: partsOf([method]), operands: [nodes.slice(0, dot), ...argumentsOf(call)] };
  const { path, end } = pathAt(nodes, 0);
  const relation = end === nodes.length - 1 && FUNCTIONS.find(([name]) => name.test(path))?.[1];
  return relation ? { parts: [relation], operands: argumentsOf(call) } : undefined;
}

/** For a condition with no `and` or `or` in it. */
export function readCondition(nodes: Node[]): Condition {
  const start = nodes.findIndex(({ text }) => text !== '!' && text !== 'not');
  const negations = nodes.slice(0, Math.max(0, start)).map(() => 'not');
  const rest = nodes.slice(negations.length);
  const { parts, operands } = readComparison(rest) ?? readCall(rest) ?? { parts: ['true'], operands: [rest] };
  return { parts: [...negations, ...parts], operands };
}
