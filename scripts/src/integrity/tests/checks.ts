// Records a test's assertions together with the values of the variables in them.
import { flatten, isLiteral, type Node, show, splitAt } from '../source/groups';
import { operandOf, withPlainLength } from './operands';
import { isUnordered } from './relations';
import type { Claim, Reach, Unit } from './types';

const EXPECTED_NAME = /^[_$]?(?:want|expect|exp$|golden)|(?:Expected|_expected)$/i;
const NOT_A_NAME = /^(?:const|let|var|mut|final|if)$/;
/** Go tests check the errors of their own set-up, which says nothing of the product. */
const GO_SET_UP = /^(?:(?:os|io|ioutil|filepath)\.[A-Z]|http\.NewRequest|\w+\.Close$)/;
const MAX_VALUE_TOKENS = 400;

export const heldIn = (name: string, unit?: Unit): string[] | undefined =>
  unit && (unit.variables.get(name) ?? heldIn(name, unit.parent));

/** Replaces variables by their values, where `wanted` says so. */
function substitute(tokens: string[], unit: Unit, wanted: (name: string, value: string[]) => boolean): string[] {
  return tokens.flatMap((token, i) => {
    const value = tokens[i - 1] === '.' || tokens[i + 1] === ':' ? undefined : heldIn(token, unit);
    return value && wanted(token, value) ? value : [token];
  });
}

export const expand = (tokens: string[], unit: Unit): string[] =>
  substitute(tokens, unit, (_, value) => value.length <= MAX_VALUE_TOKENS);

function keyOf({ relation, operands }: Claim): string {
  const spelt = operands.map((operand) => operand.join(' '));
  return [relation, ...(isUnordered(relation) ? spelt.sort() : spelt)].join('\0');
}

export function addCheck(claim: Claim, nodes: Node[], unit: Unit, reach: Reach): void {
  // An expected value is part of the assertion, wherever it is written.
  const isExpected = (name: string, value: string[]): boolean =>
    EXPECTED_NAME.test(name) ? value.length <= MAX_VALUE_TOKENS : value.length === 1 && isLiteral(value[0] ?? '');
  const operands = claim.operands.map((operand) =>
    operand.length === 1 ? substitute(operand, unit, isExpected) : operand,
  );
  const values = operands.filter((operand, i) => operand.join() !== claim.operands[i]?.join()).map(show);
  const { relation } = claim;
  const expanded = claim.operands.map((operand) => withPlainLength(expand(operand, unit)));
  const [first = [], second] = expanded;
  if (relation === 'null' && GO_SET_UP.test(first.slice(0, 3).join(''))) return;
  const isCircular = relation.endsWith('equal') && first.join() === second?.join();
  unit.checks.push({
    ...claim,
    operands,
    expanded,
    line: nodes[0]?.line ?? unit.line,
    text:
      show(flatten(nodes)) +
      (isCircular ? ', a value against itself' : values.length > 0 ? ` with ${values.join(', ')}` : ''),
    reach,
    key: keyOf({ relation, operands }) + (isCircular ? ' itself' : ''),
    isCircular,
    expandedKey: keyOf({ relation, operands: expanded }),
  });
}

export function reassignedIn(tokens: string[]): Set<string> {
  const [assigned, reassigned] = [new Set<string>(), new Set<string>()];
  for (const [i, name] of tokens.entries()) {
    const next = tokens[i + 1] ?? '';
    const isStepped = /^(?:[+*-]=|\+\+|--)$/.test(next);
    if (isStepped || (next === '=' && assigned.has(name))) reassigned.add(name);
    if (next === '=' || next === ':=') assigned.add(name);
  }
  return reassigned;
}

export function noteVariable(statement: Node[], unit: Unit): void {
  if (statement[0]?.text === 'for') return;
  const equals = statement.findIndex(({ text }) => text === '=' || text === ':=');
  const left = statement.slice(0, Math.max(0, equals)).filter(({ text }) => !NOT_A_NAME.test(text));
  const colon = left.findIndex(({ text }) => text === ':');
  const declared = colon < 0 ? left.slice(left.findLastIndex(({ text }) => text === '>') + 1) : left.slice(0, colon);
  const names = splitAt(declared, ',').map((part) => (part.at(-2)?.text === '.' ? undefined : part.at(-1)));
  if (names.length === 0) return;
  const right = splitAt(statement.slice(equals + 1), ';')[0] ?? [];
  const values = names.length > 1 ? splitAt(right, ',') : [right];
  for (const [i, name] of names.entries()) {
    if (name?.kind !== 'word') continue;
    const value = operandOf(values[i] ?? right);
    const isStartingValue =
      value.length === 1 &&
      isLiteral(value[0] ?? '') &&
      !EXPECTED_NAME.test(name.text) &&
      (unit.reassigned.has(name.text) || (unit.kind === 'suite' && statement[0]?.text === 'let'));
    const expanded = isStartingValue ? [name.text] : expand(value, unit);
    unit.variables.set(name.text, values[i] ? expanded : [...expanded, `#${i}`]);
  }
}
