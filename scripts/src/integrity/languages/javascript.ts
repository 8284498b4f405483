import { type Node, PLAIN_WORD, SLASH_COMMENT } from '../source/tokens';
import { argumentsOf, flatten, isGroup, pathAt, show, titleOf } from '../source/tree';
import { blockOf, conditionOf, type Declaration, type Language, type Mark, TEST_FOLDER } from './language';

const RUNNER = /^(?:(?:t|Deno|QUnit)\.(?=test))?[xf]?(?:it|test|specify|describe|context|suite)(?:\.|$)/;
const SUITE = /\b[xf]?(?:describe|context|suite)\b/;
const MODIFIER =
  /^(?:[xf]?(?:it|test|specify|describe|context|suite)|t|Deno|QUnit|skip|only|todo|fixme|fail(?:s|ing)?|ignore|skipIf|runIf|todoIf|if|each|for|concurrent|sequential|serial|parallel|shuffle|cb)$/;
const SILENCING = /^(?:x(?:it|test|specify|describe|context)|skip|todo|fixme|fail(?:s|ing)?|ignore|expectFailure)$/;
const FOCUSING = /^(?:only|fit|fdescribe)$/;
const CONDITIONAL = /^(?:skipIf|runIf|todoIf|if)$/;
const SKIP_CALL =
  /^(?:(?:this|t|ctx|context|test|testInfo)\.(?:skip|todo|fixme)|test\.fail|skip|pending|process\.exit)$/;
const REPLACED_ASSERTION =
  /^(?:(?:const|let|var) |(?:globalThis|global)\.)?(?:expect|assert(?:\.\w+)?|it|test|describe) = (?:\(|\w+ =>|function)/;

const MAX_LINKS = 8;
const REAL_WORK = /^(?:throw|expect|assert|it|test|describe)$/;

const isFunction = (nodes: Node[]): boolean => nodes.some(({ text }) => text === '=>' || text === 'function');

function bodyOf(nodes: Node[]): Node[] {
  const last = nodes.at(-1);
  return isGroup(last, '{') ? (last?.items ?? []) : nodes.slice(nodes.findIndex(({ text }) => text === '=>') + 1);
}

/** Options such as `{ skip: true }`, as node:test, vitest and Deno take them. */
function optionMarks(options: Node | undefined): Mark[] {
  return argumentsOf(options).flatMap(([key, , ...value]) => {
    const name = titleOf(key && [key]);
    const spelt = show(flatten(value));
    if (!key || !(SILENCING.test(name) || name === 'only') || spelt === 'false') return [];
    const condition = spelt === 'true' || spelt.startsWith('"') ? '' : spelt || name;
    return [{ label: `the option ${name}`, line: key.line, condition, focus: name === 'only' }];
  });
}

/** A chain such as `it.skipIf(a).each(b)("title", body)`: its words, each with the group that follows it. */
function readChain(statement: Node[]): { links: [string, Node | undefined][]; call?: Node; rest: Node[] } {
  const links: [string, Node | undefined][] = [];
  for (let at = 0; at < statement.length && links.length < MAX_LINKS; at++) {
    const node = statement[at];
    const word = isGroup(node, '[') ? titleOf(node?.items) : (node?.text ?? '');
    if (word === '.') continue;
    if (isGroup(node, '(')) return { links, call: node, rest: statement.slice(at + 1) };
    if (!MODIFIER.test(word)) break;
    const takesArgument = CONDITIONAL.test(word) || word === 'each' || word === 'for';
    if (takesArgument && statement[at + 1]?.text === '<') {
      at = Math.max(
        at,
        statement.findIndex((next, i) => i > at && next.text === '>' && isGroup(statement[i + 1], '(')),
      );
    }
    links.push([word, takesArgument ? statement[++at] : undefined]);
  }
  return { links, rest: [] };
}

function rowsOf(table: Node | undefined): Node[][] {
  if (table?.kind !== 'string') return isGroup(table?.items?.[0], '[') ? argumentsOf(table?.items?.[0]) : [];
  const lines = table.text.slice(1, -1).trim().split('\n').slice(1);
  return lines.map((line) => [
    {
      ...table,
      text: `"${line
        .split('|')
        .map((cell) => cell.trim())
        .join(' | ')}"`,
    },
  ]);
}

function runnerCall(statement: Node[]): Declaration | undefined {
  if (!RUNNER.test(pathAt(statement, 0).path)) return undefined;
  const { links, call, rest } = readChain(statement);
  const [title = [], ...others] = argumentsOf(call);
  const label = links.map(([word]) => word).join('.');
  const line = statement[0]?.line ?? 1;
  const callback = others.find(isFunction);
  const isTitled = title[0]?.kind === 'string' && (others.length > 0 || !/^test\.(?:skip|fixme|fail)$/.test(label));
  if (!callback && !isTitled) return undefined;
  const marks = links.flatMap(([word, group]): Mark[] => {
    if (CONDITIONAL.test(word)) return [{ label, line, condition: conditionOf(argumentsOf(group)) }];
    return SILENCING.test(word) || FOCUSING.test(word)
      ? [{ label, line, condition: '', focus: FOCUSING.test(word) }]
      : [];
  });
  const settings = others.filter((part) => part !== callback);
  const timeout: Node = { kind: 'word', text: 'timeout', line };
  return {
    kind: SUITE.test(label) ? 'suite' : 'test',
    name: titleOf(title),
    line,
    body: callback ? bodyOf(callback) : settings.flat(),
    header: [...settings.flatMap((part) => (part[0]?.kind === 'number' ? [timeout, ...part] : part)), ...rest],
    marks: [...marks, ...settings.flatMap(([first]) => (isGroup(first, '{') ? optionMarks(first) : []))],
    rows: links.flatMap(([word, group]) => (word === 'each' || word === 'for' ? rowsOf(group) : [])),
  };
}

function namedFunction(statement: Node[]): Declaration | undefined {
  const at = statement.findIndex(({ text }) => !['export', 'default', 'async'].includes(text));
  const [keyword, name] = [statement[at]?.text, statement[at + 1]];
  if (name?.kind !== 'word') return undefined;
  const isAssigned = (keyword === 'const' || keyword === 'let') && isFunction(statement);
  if (keyword !== 'function' && !isAssigned) return undefined;
  const body = isAssigned ? bodyOf(statement) : (blockOf(statement) ?? []);
  return { kind: 'helper', name: name.text, line: name.line, body };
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

export const javascript: Language = {
  extension: /\.[cm]?[jt]sx?$/,
  testFile:
    /(?:[._-](?:test|spec|cy|e2e|test-d)|(?:^|\/)(?:tests?|test[-_][^/]+)|(?:^|\/)__tests__\/.+)\.[cm]?[jt]sx?$/,
  supportFile: TEST_FOLDER,
  inlineTests: /import\.meta\.vitest/,
  lexicon: {
    comment: SLASH_COMMENT,
    word: PLAIN_WORD,
    quote: /(?<![\p{L}\d](?='))(?<quote>['"`])/uy,
    isLong: (opening) => opening === '`',
    hasRegexes: true,
  },
  linesEndStatements: true,
  assertion: /^(?:expect|assert|verify)(?:[A-Z]\w*)?$|^(?:should|fail|(?:not)?(?:[dD]eep)?(?:[sS]trict)?Equal)$/,
  catchesFailure: /^/,
  declarationOf: (statement) =>
    runnerCall(statement[0]?.text === 'await' ? statement.slice(1) : statement) ?? namedFunction(statement),
  markOf,
};
