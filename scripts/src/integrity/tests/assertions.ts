// Finds the assertion in a statement.
import type { Language } from '../languages/language';
import { argumentsOf, flatten, isGroup, type Node, pathAt, splitAt, statementsOf } from '../source/groups';
import { claimsOf, claimsOfCondition } from './claims';
import { lastStatement, operandOf } from './operands';
import type { Claim } from './types';

export interface Assertion {
  claims: Claim[];
  nodes: Node[];
  /** Where in the statement its first word is. */
  at: number;
}

const RECEIVER =
  /^(?:self|this|static|parent|t|s|suite|chai|pytest|Assert\w*|Mockito|Truth|\w*mock|np\.testing|insta|org\..+)$/;
const RECEIVER_METHOD =
  /^(?:t|s|suite)\.(?:is|not|ok|notOk|true|false|truthy|falsy|same|like|regex|match|snapshot|(?:strict|deep|not)?(?:[eE]qual|Same)\w*|(?:not|doesNot)?[tT]hrows?\w*|rejects|NoError|True|False|Nil|NotNil|Len|Contains|Equal\w*)$/;
const MAY_BE_THE_PRODUCTS = /^_?(?:check|verify|expect[A-Z])/;
const GO_FAILURE = /^(?:t|b|f|tb|tt|t2)\.(?:Error|Fatal|Fail)(?:f|Now)?$/;
const TAKES_MATCHER = /^(?:to|not_to|to_not|should|should_not|and)$/;
const DESCRIBES = /^(?:assertWithMessage|withMessage|withFailMessage|describedAs|withContext|as)$/;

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
      const length = hasBareCalls || node.text === '<' ? (modifier < 0 ? nodes.length : modifier) : at;
      const rest = nodes.slice(at, length);
      const block =
        words[0] !== 'assert' && rest.length > 1 && rest.at(-2)?.kind === 'word' && isGroup(rest.at(-1), '{')
          ? rest.pop()
          : undefined;
      const body = nodes[length]?.text === 'as' ? nodes.at(-1) : block;
      return {
        words,
        operands: [...operands, ...splitAt(rest, ','), ...(body ? [lastStatement(body)] : [])],
        length: body ? nodes.length : length,
      };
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
  if (failsInGo(statement))
    return { claims: [{ relation: 'fail', operands: [] }], nodes: statement.slice(0, 3), at: 0 };
  if (statement[0]?.text !== 'if') return undefined;
  const end = statement.findIndex((node, i) => isGroup(node, '{') && (statement[i + 1]?.text ?? 'else') === 'else');
  if (!statementsOf(statement[end]?.items ?? []).some(failsInGo)) return undefined;
  const nodes = statement.slice(0, end);
  return { claims: claimsOfCondition(splitAt(nodes.slice(1), ';').at(-1) ?? [], true), nodes, at: 0 };
}

/** The assertion that a statement makes, if any. `helpers` are the file's own functions that assert. */
export function assertionOf(statement: Node[], language: Language, helpers: Set<string>): Assertion | undefined {
  if (statement[0]?.text === 'import') return undefined;
  const inGo = goAssertion(statement);
  if (inGo) return inGo;
  const opening = statement[0]?.text === 'await' ? 1 : 0;
  const { path, end } = pathAt(statement, opening);
  const name = statement[end - 1]?.text ?? '';
  if (helpers.has(name) && isGroup(statement[end], '(') && /^(?:self\.|this\.)?\w+$/.test(path)) {
    const operands = [[name], ...argumentsOf(statement[end]).map(operandOf)];
    return { claims: [{ relation: 'call', operands }], nodes: statement, at: opening };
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
  const isAssigned = statement.slice(0, at).some(({ text }) => text === '=' || text === ':=');
  const isReactorStep = path === 'StepVerifier.create' && statement[at]?.text.startsWith('expect');
  const isForeign = !isReactorStep && statement[at - 1]?.text === '.' && !RECEIVER.test(statement[at - 2]?.text ?? '');
  if (MAY_BE_THE_PRODUCTS.test(statement[at]?.text ?? '') && (isAssigned || isForeign)) return undefined;
  const from =
    statement.findLastIndex(({ text }, i) => i < at && /^(?:=|:=|=>|->|await|return|with|&&|\|\|)$/.test(text)) + 1;
  const receiver = statement[at - 1]?.text === '.' ? statement.slice(from, at - 1) : [];
  const chain = readChain(statement.slice(at), language);
  const subject =
    receiver.length > 0 && !RECEIVER.test(flatten(receiver).join(''))
      ? [/^(?:_|value)$/.test(receiver[0]?.text ?? '') && receiver.length === 2 ? receiver.slice(1) : receiver]
      : [];
  const claims = claimsOf(chain.words, [...subject, ...chain.operands], language);
  return { claims, nodes: statement.slice(receiver.length > 0 ? from : at, at + chain.length), at };
}
