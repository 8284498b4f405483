// Reduces an assertion's words and arguments to claims, so that `assertEquals(3, sum)` is `expect(sum).toBe(3)`.
import type { Language } from '../languages/language';
import { argumentsOf, isGroup, type Node, pathAt, splitAt } from '../source/groups';
import { type Condition, isOrdering, readCondition, unwrap } from './conditions';
import { LENGTH, operandOf, withPlainLength } from './operands';
import { isNegated, partsOf, positiveOf } from './relations';
import type { Claim } from './types';

const CONSTANTS: [RegExp, string[]][] = [
  [/^(?:null|nil|None)$/, ['null']],
  [/^undefined$/, ['undefined']],
  [/^(?:true|True)$/, ['true']],
  [/^(?:false|False)$/, ['not', 'true']],
];
const PLAIN_STRING = /^"(?!\/)[^\\^$*+?|]*$/;
const LOGIC = /^(?:&&|\|\||and|or|if|for|\?)$/;
const CONJUNCTION = /^(?:&&|and)$/;
const DISJUNCTION = /^(?:\|\||or)$/;
const EQUALITY = /^(?:strict )?equal$/;
const TAKES_ONE = /^(?:true|null|empty)$/;
const TAKES_TWO = /^(?:(?:strict )?equal|contain|match|length|wrap|instance|(?:greater|less)(?: equal)?)$/;
const TAKES_MATCHER = /^(?:assertThat|That|[tT]o|ToNot|NotTo|not_to|Should(?:Not)?)$/;
const CONSTRAINT = /^(?:Is|Has|Does|Throws)\./;
const WRAPS_MATCHER = /^(?:is|[nN]ot)$/;
const MEMBER_FIRST = /[a-z]In$/;
const TRUTHINESS = /truthy|fals[e]?y/i;
const MAX_TERMS = 12;

function isMessage(operand: Node[] = []): boolean {
  const [first] = unwrap(operand);
  return first?.kind === 'string' || /^(?:msg|message)$/.test(first?.text ?? '');
}

/** Arguments beyond those that the relation takes are a message, unless they are a tolerance. */
function withoutMessage(operands: Node[][], relation: string, mayComeFirst = false): Node[][] {
  if (relation === 'fail') return [];
  const count = TAKES_ONE.test(relation) ? 1 : TAKES_TWO.test(relation) ? 2 : operands.length;
  if (operands.length <= count) return operands;
  if (mayComeFirst && isMessage(operands[0]) && !isMessage(operands[count])) return operands.slice(1);
  return count < 2 || isMessage(operands[count]) ? operands.slice(0, count) : operands;
}

/** Hamcrest and Gomega pass the relation as an argument: `assertThat(sum, is(3))`. */
function withMatcher(words: string[], operands: Node[][]): [words: string[], operands: Node[][]] {
  const word = words.at(-1) ?? '';
  if (word === 'That' && isMessage(operands.at(-1))) return withMatcher(words, operands.slice(0, -1));
  if (operands.length < 2 || !(TAKES_MATCHER.test(word) || WRAPS_MATCHER.test(word))) return [words, operands];
  const matcher = operands.at(-1) ?? [];
  const { path, end } = pathAt(matcher, 0);
  const isCall = end === matcher.length - 1 && isGroup(matcher[end], '(');
  // NUnit's constraints: `Is.Not.EqualTo(3)`, `Is.Empty`.
  if (CONSTRAINT.test(path) && (isCall || end === matcher.length))
    return [
      [...words, ...path.split('.')],
      [...operands.slice(0, -1), ...argumentsOf(matcher[end])],
    ];
  if (!isCall || !words.some((other) => TAKES_MATCHER.test(other)))
    return [word === 'is' ? words : [...words, 'equal'], operands];
  const name = path.slice(path.lastIndexOf('.') + 1);
  return withMatcher([...words, name], [...operands.slice(0, -1), ...argumentsOf(matcher[end])]);
}

/** One spelling for what has several: an order is `greater` or its negation, and a size is an equality. */
function canonical({ parts, operands: nodes }: Condition): Claim {
  const relation = positiveOf(parts);
  const operands = nodes.map((operand) =>
    withPlainLength(operandOf(relation === 'throw' && operand[1]?.text === '=' ? operand.slice(2) : operand)),
  );
  const [first = [], second = []] = operands;
  const claim = (name: string, given: string[][], flips = false): Claim => ({
    relation: isNegated(parts) === flips ? name : `not ${name}`,
    operands: given,
  });
  if (relation === 'empty' && operands.length === 1) return claim('equal', [[...first, ...LENGTH], ['0']]);
  if (relation === 'single' && operands.length === 1) return claim('equal', [[...first, ...LENGTH], ['1']]);
  if (operands.length !== 2) return claim(relation, operands);
  if (relation === 'length') return claim('equal', [[...first, ...LENGTH], second]);
  if (relation === 'less') return claim('greater', [second, first]);
  if (relation === 'less equal') return claim('greater', operands, true);
  if (relation === 'greater equal') return claim('greater', [second, first], true);
  // A pattern that is a plain string only has to be contained.
  const isPlain = relation === 'match' && second.length === 1 && PLAIN_STRING.test(second[0] ?? '');
  return claim(isPlain ? 'contain' : relation, operands);
}

/** An equality with `null` or `true` is a claim about the other side. */
function claimsOfRelation(condition: Condition): Claim[] {
  const { parts, operands } = condition;
  if (!EQUALITY.test(positiveOf(parts)) || operands.length !== 2) return [canonical(condition)];
  for (const [constant, meaning] of CONSTANTS) {
    const at = operands.findIndex((operand) => operand.length === 1 && constant.test(operand[0]?.text ?? ''));
    if (at < 0) continue;
    const meant = [...parts.filter((part) => part === 'not'), ...meaning];
    const rest = operands[1 - at] ?? [];
    if (!meaning.includes('true')) return [canonical({ parts: meant, operands: [rest] })];
    const precision = isNegated(parts) ? 'loose' : 'exact';
    return claimsOfCondition(rest, isNegated(meant)).map((claim) => ({ precision, ...claim }));
  }
  return [canonical(condition)];
}

/** Each term of `a and b` is a claim of its own. The terms of `a or b` are the options of one claim. */
export function claimsOfCondition(condition: Node[], isDenied: boolean): Claim[] {
  const nodes = unwrap(condition);
  const negation = isDenied ? ['not'] : [];
  const operators = nodes.map(({ text }) => text).filter((text) => LOGIC.test(text));
  const [operator] = operators;
  if (!operator) {
    const { parts, operands } = readCondition(nodes);
    return claimsOfRelation({ parts: [...negation, ...parts], operands });
  }
  const whole = canonical({ parts: [...negation, 'true'], operands: [nodes] });
  const isSimple = operators.length < MAX_TERMS && operators.every((other) => other === operator);
  if (!isSimple || !(CONJUNCTION.test(operator) || DISJUNCTION.test(operator))) return [whole];
  const terms = splitAt(nodes, operator).map((term) => claimsOfCondition(term, isDenied));
  if (CONJUNCTION.test(operator) !== isDenied) return terms.flat();
  return [{ ...whole, options: terms.filter(({ length }) => length === 1).flat() }];
}

export function claimsOf(givenWords: string[], givenOperands: Node[][], language: Language): Claim[] {
  const [subject = [], [operator] = []] = givenOperands;
  const given = partsOf(givenWords);
  // RSpec's `be > 2`.
  if (givenWords.at(-1) === 'be' && isOrdering(operator))
    return claimsOfCondition([...subject, ...(givenOperands[1] ?? [])], isNegated(given));
  const [words, all] = withMatcher(givenWords, givenOperands);
  const parts = partsOf(words);
  const relation = positiveOf(parts) || 'true';
  const operands = withoutMessage(all, relation, language.messageMayComeFirst);
  if (relation !== 'true' || operands.length !== 1)
    return claimsOfRelation({
      parts: positiveOf(parts) ? parts : [...parts, 'true'],
      operands: (language.subjectLast ?? MEMBER_FIRST).test(words.join('.')) ? operands.toReversed() : operands,
    });
  const isLoose = language.assertIsKeyword || words.some((word) => TRUTHINESS.test(word));
  return claimsOfCondition(operands[0] ?? [], isNegated(parts)).map((claim) =>
    isLoose ? { precision: 'loose', ...claim } : claim,
  );
}
