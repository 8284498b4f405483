// Reads an assertion as a claim, so that `assertEquals(3, sum)` and `expect(sum).toBe(3)` are the same.
import type { Language } from '../languages/language';
import type { Node } from '../source/tokens';
import { argumentsOf, flatten, isGroup, pathAt, splitAt, statementsOf } from '../source/tree';
import type { Claim } from './types';

export interface Assertion extends Claim {
  nodes: Node[];
  /** Where in the statement its first word is. */
  at: number;
}

const RECEIVER = /^(?:self|this|t|s|suite|chai|pytest|Assert\w*|Mockito|Truth|\w*mock|np\.testing|insta|org\..+)$/;
const RECEIVER_METHOD =
  /^(?:t|s|suite)\.(?:is|not|ok|notOk|true|false|truthy|falsy|same|like|regex|match|snapshot|(?:strict|deep|not)?(?:[eE]qual|Same)\w*|(?:not|doesNot)?[tT]hrows?\w*|rejects|NoError|True|False|Nil|NotNil|Len|Contains|Equal\w*)$/;
const GO_FAILURE = /^(?:t|b|f|tb|tt|t2)\.(?:Error|Fatal|Fail)(?:f|Now)?$/;
const TAKES_MATCHER = /^(?:to|not_to|to_not|should|should_not|and)$/;
const DESCRIBES = /^(?:assertWithMessage|withMessage|withFailMessage|describedAs|withContext|as)$/;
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
  [/^(?:true|True)$/, ['true']],
  [/^(?:false|False)$/, ['not', 'true']],
];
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
const DECORATION = /^(?:await|async|&|mut|final|new|\?)$/;
const CONVERSION = /^(?:unwrap|to_string|to_owned|into|clone|as_str|as_ref|to_vec)$/;
const BEFORE_BLOCK = /^(?:=>|->|\()$/;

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
    else if (node.kind === 'string' && tokens.at(-1)?.startsWith('"'))
      tokens.push(`${tokens.pop()?.slice(0, -1)}${node.text.slice(1)}`);
    else if (node.text !== '+' || next?.kind !== 'string' || nodes[at - 1]?.kind !== 'string') {
      tokens.push(node.text === '?.' ? '.' : node.text);
    }
  }
  return tokens;
}

/** What a block works out last, whether or not it returns or stores it. */
function lastStatement(block: Node): Node[] {
  const statement = statementsOf(block.items ?? [], true).at(-1) ?? [];
  const isStored = /^(?:const|let|var|_)$/.test(statement[0]?.text ?? '') || statement[1]?.text === '=';
  return statement.slice(statement.findIndex(({ text }) => text === 'return' || (isStored && /^:?=$/.test(text))) + 1);
}

function groupOf(group: Node, before: Node | undefined, after: Node | undefined): string[] {
  // Of a function's body only the last statement is the subject; the rest is set-up.
  if (group.text === '{' && BEFORE_BLOCK.test(before?.text ?? '')) return operandOf(lastStatement(group));
  const parts = argumentsOf(group).map(operandOf);
  const inner = parts.flatMap((part, i) => (i > 0 ? [',', ...part] : part));
  const isWrapping = group.text === '(' && parts.length === 1 && ((!before && !after) || after?.text === '=>');
  return isWrapping ? inner : [group.text, ...inner, flatten([{ ...group, items: [] }])[1] ?? ''];
}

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

function withoutMessage(operands: Node[][], count: number | undefined): Node[][] {
  if (count === undefined || operands.length <= count) return operands;
  const isMessage = (operand?: Node[]): boolean =>
    operand?.[0]?.kind === 'string' || /^(?:msg|message)$/.test(operand?.[0]?.text ?? '');
  if (count < 2 && !isMessage(operands[0])) return operands.slice(0, count);
  if (isMessage(operands[count]) || count === 0) return operands.slice(0, count);
  return isMessage(operands[0]) ? operands.slice(1) : operands;
}

function claimOf(given: string[], givenOperands: Node[][]): Claim {
  const positive = (all: string[]): string => all.filter((part) => part !== 'not' && part !== 'strict').join(' ');
  let parts = positive(given) ? given : [...given, 'true'];
  let operands = withoutMessage(givenOperands, OPERAND_COUNTS[positive(parts)]);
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
  if (positive(parts) === 'match' && tokens[1]?.length === 1 && /^"[\w ,:=-]*"$/.test(tokens[1][0] ?? '')) {
    parts = parts.map((part) => (part === 'match' ? 'contain' : part));
  }
  const isNegated = parts.filter((part) => part === 'not').length % 2 === 1;
  return {
    relation: [...(isNegated ? ['not'] : []), ...parts.filter((part) => part !== 'not')].join(' '),
    operands: tokens,
  };
}

function partsOf(words: string[]): string[] {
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

/** The words and operands of a chain of calls, from its first word to where it ends. */
function readChain(nodes: Node[], language: Language): { words: string[]; operands: Node[][]; length: number } {
  const { hasBareCalls } = language;
  const words: string[] = [];
  const operands: Node[][] = [];
  for (const [at, node] of nodes.entries()) {
    const before = nodes[at - 1]?.text ?? '.';
    // Python's `assert (a, b)` asserts a tuple, which is always true; Ruby's is a call.
    const isCall = node.text === '(' && nodes.length === 2 && !language.assertIsKeyword;
    const isBareAssert = at === 1 && before === 'assert' && hasBareCalls && !isCall;
    if (node.text === '.' || node.text === '?.' || (node.text === '!' && !isBareAssert)) continue;
    if (DESCRIBES.test(before === 'as' && nodes[at - 2]?.text !== '.' ? '' : before) && isGroup(node, '(')) words.pop();
    else if (node.kind === 'word' && (before === '.' || TAKES_MATCHER.test(before))) words.push(node.text);
    else if (isGroup(node, '(') && !isBareAssert) {
      const given = argumentsOf(node).filter(
        (part, i) => i > 0 || !/^(?:t|tb|b)$/.test(flatten(part).join('')) || words.length < 2,
      );
      for (const part of before === 'expect' && nodes[at + 1] ? given.slice(0, 1) : given) operands.push(part);
    } else if (isGroup(node, '{') && !isBareAssert) {
      // A later block holds assertions of its own.
      if (at <= 2) operands.push(lastStatement(node));
    } else {
      const lastElse = nodes.findLastIndex(({ text }) => text === 'else');
      const modifier = nodes.findIndex(({ text }, i) => i >= at && i > lastElse && /^(?:if|unless|as)$/.test(text));
      const length = hasBareCalls ? (modifier < 0 ? nodes.length : modifier) : at;
      const rest = nodes.slice(at, length);
      const block =
        words[0] !== 'assert' && rest.length > 1 && rest.at(-2)?.kind === 'word' && isGroup(rest.at(-1), '{')
          ? rest.pop()
          : undefined;
      const body = nodes[length]?.text === 'as' ? nodes.at(-1) : block;
      return { words, operands: [...operands, ...splitAt(rest, ','), ...(body ? [lastStatement(body)] : [])], length };
    }
  }
  return { words, operands, length: nodes.length };
}

const failsInGo = (statement: Node[]): boolean => {
  const { path, end } = pathAt(statement, 0);
  return GO_FAILURE.test(path) && isGroup(statement[end], '(');
};

/** Go asserts with `if got != want { t.Error(…) }`. */
function goAssertion(statement: Node[]): Assertion | undefined {
  if (failsInGo(statement)) return { relation: 'fail', operands: [], nodes: statement.slice(0, 3), at: 0 };
  if (statement[0]?.text !== 'if') return undefined;
  const end = statement.findIndex((node, i) => isGroup(node, '{') && (statement[i + 1]?.text ?? 'else') === 'else');
  if (!statementsOf(statement[end]?.items ?? [], true).some(failsInGo)) return undefined;
  const nodes = statement.slice(0, end);
  return { ...claimOf(['not'], [splitAt(nodes.slice(1), ';').at(-1) ?? []]), nodes, at: 0 };
}

/** The assertion that a statement makes, if any. `helpers` are the file's own functions that assert. */
export function assertionOf(statement: Node[], language: Language, helpers: Set<string>): Assertion | undefined {
  const inGo = goAssertion(statement);
  if (inGo) return inGo;
  const opening = statement[0]?.text === 'await' ? 1 : 0;
  const { path, end } = pathAt(statement, opening);
  const name = statement[end - 1]?.text ?? '';
  if (helpers.has(name) && isGroup(statement[end], '(') && /^(?:self\.|this\.)?\w+$/.test(path)) {
    return {
      relation: 'call',
      operands: [[name], ...argumentsOf(statement[end]).map(operandOf)],
      nodes: statement,
      at: opening,
    };
  }
  const begins = (node: Node, i: number): boolean => {
    const next = statement[i + 1];
    const isCalled = next && (/^[(.!]$/.test(next.text) || (language.hasBareCalls && /^[\w"[{@-]/.test(next.text)));
    return (
      node.kind === 'word' &&
      language.assertion.test(node.text) &&
      Boolean(isCalled || /^(?:must|wont)_|^flunk/.test(node.text))
    );
  };
  const at = RECEIVER_METHOD.test(path) ? end - 1 : statement.findIndex(begins);
  if (at < 0) return undefined;
  const from =
    statement.findLastIndex(({ text }, i) => i < at && /^(?:=|:=|=>|->|await|return|with|&&|\|\|)$/.test(text)) + 1;
  const receiver = statement[at - 1]?.text === '.' ? statement.slice(from, at - 1) : [];
  const chain = readChain(statement.slice(at), language);
  const subject =
    receiver.length > 0 && !RECEIVER.test(flatten(receiver).join(''))
      ? [/^(?:_|value)$/.test(receiver[0]?.text ?? '') && receiver.length === 2 ? receiver.slice(1) : receiver]
      : [];
  const claim = claimOf(partsOf(chain.words), [...subject, ...chain.operands]);

  return { ...claim, nodes: statement.slice(receiver.length > 0 ? from : at, at + chain.length), at };
}
