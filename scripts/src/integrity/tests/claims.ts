// Reduces an assertion's words and arguments to a claim, so that `assertEquals(3, sum)` is `expect(sum).toBe(3)`.
import type { Node } from '../source/tokens';
import { argumentsOf, isGroup, pathAt } from '../source/tree';
import { operandOf } from './operands';
import type { Claim } from './types';

const METHODS = /^(?:contains|includes|include\?|equals|isEmpty|is_empty|empty\?|nil\?|is_none)$/;
const WORD_PART = /[A-Z]?[a-z]+|[A-Z]+(?![a-z])|\d+/g;
const FILLER =
  /^(?:expect(?:ed)?|assert|require|that|to|be|is|should|must|has|have|been|deep|with|than|of|a|an|as|soft|does|values|predicate|kind)$/;
const SYNONYMS: [RegExp, string][] = [
  [/^(?:eq|eql|equals?|equalf|same|eqnice|exactly)$/, 'equal'],
  [/^(?:ne|neq)$/, 'not equal'],
  [/^(?:refute|wont|no)$/, 'not'],
  [/^(?:truthy|ok|truef)$/, 'true'],
  [/^(?:false|falsy|falsey|falsef)$/, 'not true'],
  [/^(?:nil|none|error|errorf)$/, 'null'],
  [/^(?:throws?|thrown|raises?)$/, 'throw'],
  [/^(?:contains?|includes?|in)$/, 'contain'],
  [/^(?:matches|regex|regexp)$/, 'match'],
  [/^(?:flunk|panic|unreachable)$/, 'fail'],
  [/^defined$/, 'not undefined'],
  [/^(?:len|size)$/, 'length'],
];
const COMPARISONS: Record<string, string[]> = {
  '==': ['equal'],
  '===': ['equal'],
  is: ['equal'],
  '!=': ['not', 'equal'],
  '!==': ['not', 'equal'],
  in: ['contain'],
};
const CONSTANTS: [RegExp, string[]][] = [
  [/^(?:null|nil|None)$/, ['null']],
  [/^undefined$/, ['undefined']],
  [/^(?:true|True)$/, ['true']],
  [/^(?:false|False)$/, ['not', 'true']],
];
const PLAIN_STRING = /^"(?!\/)[^\\^$*+?|]*$/;
const LOGIC = /^(?:&&|\|\||and|or|if|for|\?)$/;
const OPERAND_COUNTS: Record<string, number> = {
  fail: 0,
  true: 1,
  null: 1,
  empty: 1,
  equal: 2,
  contain: 2,
  match: 2,
  length: 2,
};

const unwrap = (nodes: Node[]): Node[] =>
  nodes.length === 1 && isGroup(nodes[0], '(') ? unwrap(nodes[0]?.items ?? []) : nodes;

/** A bare condition as a relation and its operands. */
function readCondition(condition: Node[]): { parts: string[]; operands: Node[][] } {
  const nodes = unwrap(condition);
  if (nodes.some(({ text }) => LOGIC.test(text))) return { parts: ['true'], operands: [nodes] };
  const start = nodes.findIndex(({ text }) => text !== '!' && text !== 'not');
  const negations = nodes.slice(0, Math.max(0, start)).map(() => 'not');
  const rest = nodes.slice(negations.length);
  const at = rest.findIndex(({ text }) => Object.hasOwn(COMPARISONS, text));
  if (at < 0) {
    const call = isGroup(rest.at(-1), '(') ? rest.at(-1) : undefined;
    const dot = rest.length - (call ? 3 : 2);
    const method = rest[dot]?.text === '.' ? (rest[dot + 1]?.text ?? '') : '';
    if (METHODS.test(method))
      return { parts: [...negations, ...partsOf([method])], operands: [rest.slice(0, dot), ...argumentsOf(call)] };
    const { path, end } = pathAt(rest, 0);
    if (path === 'strings.Contains' && end === rest.length - 1)
      return { parts: [...negations, 'contain'], operands: argumentsOf(call) };
    const isEquality = /^(?:reflect\.Deep|bytes\.|cmp\.|slices\.)Equal$/.test(path) && end === rest.length - 1;
    return {
      parts: [...negations, isEquality ? 'equal' : 'true'],
      operands: isEquality ? argumentsOf(rest[end]) : [rest],
    };
  }
  const sides = [rest.slice(0, at), rest.slice(at + 1)];
  const inner = sides.flat().flatMap(({ text }) => (text === 'not' ? ['not'] : []));
  const operands = sides.map((side) => side.filter(({ text }) => text !== 'not'));
  const parts = COMPARISONS[rest[at]?.text ?? ''] ?? [];
  return {
    parts: [...negations, ...inner, ...parts],
    operands: parts[0] === 'contain' ? operands.reverse() : operands,
  };
}

function isMessage(operand: Node[] = []): boolean {
  const [first] = unwrap(operand);
  return first?.kind === 'string' || /^(?:msg|message)$/.test(first?.text ?? '');
}

/** Arguments beyond those that the relation takes are a message, unless they are a tolerance. */
function withoutMessage(operands: Node[][], count: number | undefined, mayComeFirst: boolean): Node[][] {
  if (count === undefined || operands.length <= count) return operands;
  if (mayComeFirst && count > 0 && isMessage(operands[0]) && !isMessage(operands[count])) return operands.slice(1);
  return count < 2 || isMessage(operands[count]) ? operands.slice(0, count) : operands;
}

export function claimOf(given: string[], givenOperands: Node[][], messageMayComeFirst = false): Claim {
  const positive = (all: string[]): string => all.filter((part) => part !== 'not' && part !== 'strict').join(' ');
  let parts = positive(given) ? given : [...given, 'true'];
  let operands = withoutMessage(givenOperands, OPERAND_COUNTS[positive(parts)], messageMayComeFirst);
  if (positive(parts) === 'true' && operands.length === 1) {
    const condition = readCondition(operands[0] ?? []);
    parts = [...parts.filter((part) => part !== 'true'), ...condition.parts];
    operands = condition.operands;
  }
  let tokens = operands.map(operandOf);
  for (const [constant, meaning] of positive(parts) === 'equal' && tokens.length === 2 ? CONSTANTS : []) {
    const at = tokens.findIndex((operand) => operand.length === 1 && constant.test(operand[0] ?? ''));
    if (at < 0 || tokens.length < 2) continue;
    parts = [...parts.filter((part) => part === 'not'), ...meaning];
    tokens = tokens.toSpliced(at, 1);
  }
  // A pattern that is a plain string only has to be contained.
  if (positive(parts) === 'match' && tokens[1]?.length === 1 && PLAIN_STRING.test(tokens[1][0] ?? '')) {
    parts = parts.map((part) => (part === 'match' ? 'contain' : part));
  }
  const isNegated = parts.filter((part) => part === 'not').length % 2 === 1;
  return {
    relation: [...(isNegated ? ['not'] : []), ...parts.filter((part) => part !== 'not')].join(' '),
    operands: tokens,
  };
}

export function partsOf(words: string[]): string[] {
  const spelt = words.flatMap((word) => word.match(WORD_PART) ?? []).map((part) => part.toLowerCase());
  const isThrow = spelt.some((part) => /^(?:throw|raise)/.test(part));
  const parts = spelt
    .filter(
      (part) =>
        !FILLER.test(part) && !(isThrow && part === 'error') && (part !== 'strict' || words.includes('toStrictEqual')),
    )
    .flatMap((part) => (SYNONYMS.find(([pattern]) => pattern.test(part))?.[1] ?? part).split(' '));
  // To have an error is not to be nil.
  const flipped = parts.includes('null') && spelt.some((part) => part.startsWith('error')) ? ['not', ...parts] : parts;
  const isSameness = /^(?:toBe|be|is|assertIs(?:Not)?)$/.test(words.at(-1) ?? '');
  return isSameness ? [...flipped, 'equal'] : flipped;
}
