import type { SyntaxNode } from '../../syntax';
import { argumentsOf, flatten, isGroup, type Node, pathAt, show } from '../source/groups';
import { stringAt, wordAt } from '../source/tokens';
import { aliasCall, bodyOf, isFunction, runnerCall } from './javascript-runners';
import { blockOf, conditionOf, type Declaration, type Language, type Mark, nameOf, TEST_FOLDER } from './language';

const SKIP_CALL =
  /^(?:(?:this|t|ctx|context|test|testInfo)\.(?:skip|todo|fixme)|test\.fail|skip|pending|process\.exit)$/;
const REPLACED_ASSERTION =
  /^(?:(?:const|let|var) |(?:globalThis|global)\.)?(?:expect|assert(?:\.\w+)?|it|test|describe) = (?:\(|\w+ =>|function)/;

const FUNCTION = /^(?:arrow_function|function_expression|generator_function)$/;
const REQUIRED = /^require\(['"](?:node:)?(test|assert)(?:\/strict)?['"]\)$/;
const REAL_WORK = /^(?:throw|expect|assert|it|test|describe)$/;

function namedFunction(statement: Node[]): Declaration | undefined {
  const whole = statement[0]?.statement;
  const syntax = whole?.childForFieldName('declaration') ?? whole;
  if (syntax?.type.endsWith('function_declaration'))
    return { kind: 'helper', ...nameOf(syntax), body: blockOf(statement) ?? [] };
  const [variable, more] = syntax?.type === 'lexical_declaration' ? syntax.namedChildren : [];
  if (!variable || more || !FUNCTION.test(variable.childForFieldName('value')?.type ?? '')) return undefined;
  return { kind: 'helper', ...nameOf(variable), body: bodyOf(statement) };
}

function markOf(statement: Node[]): Mark | undefined {
  const { path, end } = pathAt(statement, 0);
  const line = statement[0]?.line ?? 1;
  const opening = show(statement.slice(0, 7).map(({ text }) => text));
  if (
    REPLACED_ASSERTION.test(opening) &&
    isFunction(statement) &&
    !flatten(statement)
      .slice(3)
      .some((token) => REAL_WORK.test(token))
  ) {
    return { label: 'a stand-in for the runner or its assertions', line, condition: '' };
  }
  if (!SKIP_CALL.test(path) || !isGroup(statement[end], '(')) return undefined;
  const parts = argumentsOf(statement[end]).filter(([first]) => first?.kind !== 'string' && first?.text !== 'true');
  if (path === 'process.exit')
    return conditionOf(parts).replace('0', '') ? undefined : { label: path, line, condition: '' };
  return { label: `${path}()`, line, condition: conditionOf(parts) };
}

/** Text in JSX can be wrapped anywhere, and `require('node:test')(…)` is `test(…)`. */
function rewrite(node: SyntaxNode): Node[] | undefined {
  if (node.type === 'jsx_text') return (node.text.match(/\S+/g) ?? []).map((word) => stringAt(word, node));
  const isUsedAtOnce = node.type === 'call_expression' && (node.field === 'function' || node.field === 'object');
  const name = isUsedAtOnce ? REQUIRED.exec(node.text)?.[1] : undefined;
  return name ? [wordAt(name, node)] : undefined;
}

export const javascript: Language = {
  testFile:
    /(?:[._-](?:test|spec|cy|e2e|test-d)|(?:^|\/)(?:tests?|test[-_][^/]+)|(?:^|\/)__tests__\/.+)\.[cm]?[jt]sx?$/,
  supportFile: TEST_FOLDER,
  inlineTests: /import\.meta\.vitest/,
  dialect: {
    lists: ['program', 'statement_block', 'class_body', 'switch_body', 'switch_case', 'switch_default'],
    strings: ['string', 'template_string', 'template_literal_type'],
    atoms: ['regex'],
    beginsStatement: ({ isNamed, field }) => isNamed && field !== 'value',
    rewrite,
  },
  assertion: /^(?:expect|assert|verify)(?:[A-Z]\w*)?$|^(?:should|fail|(?:not)?(?:[dD]eep)?(?:[sS]trict)?Equal)$/,
  catchesFailure: /^/,
  declarationOf(statement, lookUp) {
    const call = statement[0]?.text === 'await' ? statement.slice(1) : statement;
    return runnerCall(call) ?? aliasCall(call, lookUp) ?? namedFunction(statement);
  },
  markOf,
};
