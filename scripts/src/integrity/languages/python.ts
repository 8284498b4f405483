import { type Node, PLAIN_WORD } from '../source/tokens';
import { argumentsOf, flatten, isClosing, isGroup, isOpening, pathAt, symbolAt } from '../source/tree';
import {
  type Annotation,
  annotationAt,
  annotationsOf,
  blockOf,
  conditionOf,
  type Declaration,
  type Language,
  type Mark,
  TEST_FOLDER,
} from './language';

const COMPOUND = /^(?:def|class|if|elif|else|for|while|with|try|except|finally|async)$/;
const SILENCING = /^(?:skip|xfail|expectedFailure|nottest|flaky)|_skip$/i;
const CONDITIONAL = /^(?:skip_?(?:if|unless)|xfail)/i;
const SKIP_CALL =
  /^(?:(?:pytest\.)?(?:skip|xfail|importorskip)|pytest\.exit|self\.skipTest|(?:\w+\.)*SkipTest|os\._exit)$/;
const COLLECTION = /^(?:collect_ignore(?:_glob)?|__test__|pytestmark|session\.exitstatus|\w+\.outcome|items)\b/;
const PARAMETERS = /^(?:parametrize|expand|parameters)$/;

/** Indented blocks, and those on the line of their colon, get braces. */
function addBraces(tokens: Node[]): Node[] {
  const braced: Node[] = [];
  const indents: number[] = [];
  let [depth, indent, isHeader] = [0, 0, false];
  for (const token of tokens) {
    if (depth === 0 && token.indent !== undefined) {
      for (indent = token.indent; indent <= (indents.at(-1) ?? -1); indents.pop())
        braced.push(symbolAt('}', token.line));
      isHeader = COMPOUND.test(token.text);
    }
    depth = Math.max(0, depth + Number(isOpening(token)) - Number(isClosing(token)));
    if (depth === 0 && isHeader && token.text === ':') {
      braced.push(symbolAt('{', token.line));
      indents.push(indent);
      isHeader = false;
    } else braced.push(depth > 0 && !isOpening(token) ? { ...token, indent: undefined } : token);
  }
  return braced;
}

function marksOf({ path, name, line, arguments: parts }: Annotation): Mark[] {
  if (!SILENCING.test(name)) return [];
  const condition = CONDITIONAL.test(name)
    ? conditionOf(parts)
    : name === 'skip' || name === 'expectedFailure'
      ? ''
      : name;
  return [{ label: `@${path}`, line, condition: condition === 'True' ? '' : condition }];
}

function declarationOf(statement: Node[]): Declaration | undefined {
  const at = statement.findIndex(({ text }) => text === 'def' || text === 'class');
  const name = statement[at + 1];
  if (at < 0 || !name) return undefined;
  const header = statement.slice(0, at);
  const annotations = annotationsOf(header);
  const isTest = name.text.startsWith('test') && !annotations.some((annotation) => annotation.name === 'fixture');
  const marks = annotations.flatMap(marksOf);
  const hasBase = isGroup(statement[at + 2], '(') && statement[at + 2]?.items?.some(({ text }) => text !== 'object');
  const isClass = statement[at]?.text === 'class';
  if (isClass && !name.text.startsWith('Test') && !hasBase) {
    marks.push({ label: 'a class name that is not collected', line: name.line, condition: 'unless inherited' });
  }
  return {
    kind: isClass ? 'suite' : isTest ? 'test' : 'helper',
    name: name.text,
    line: name.line,
    body: blockOf(statement) ?? [],
    header,
    marks,
    rows: annotations
      .filter((annotation) => PARAMETERS.test(annotation.name))
      .flatMap((annotation) => argumentsOf(annotation.arguments[annotation.name === 'parametrize' ? 1 : 0]?.[0])),
  };
}

/** The first mark in a value such as `[pytest.mark.slow, pytest.mark.skip]`. */
function markWithin(nodes: Node[]): Mark | undefined {
  const marks = nodes.flatMap((node, i) => {
    if (node.items) return markWithin(node.items) ?? [];
    return node.text === 'pytest' ? marksOf(annotationAt(nodes, i)) : [];
  });
  return marks[0];
}

function markOf(statement: Node[]): Mark | undefined {
  const { path } = pathAt(statement, statement[0]?.text === 'raise' ? 1 : 0);
  const line = statement[0]?.line ?? 1;
  if (SKIP_CALL.test(path)) return { label: path, line, condition: path.endsWith('importorskip') ? path : '' };
  if (path === 'pytestmark' || /\.(?:add_marker|applymarker)$/.test(path)) return markWithin(statement);
  if (!COLLECTION.test(path)) return undefined;
  const value = flatten(statement.slice(1)).join('');
  const drops = path === 'items' ? value.startsWith('[:]=') : path !== '__test__' || value === '=False';
  const isWritten = path.startsWith('collect_ignore') || statement.some(({ text }) => text === '=');
  return drops && isWritten ? { label: path, line, condition: path === '__test__' ? '' : value } : undefined;
}

export const python: Language = {
  extension: /\.py$/,
  testFile: /(?:^|\/)(?:test[^/]*|[^/]+_tests?)\.py$/,
  supportFile: new RegExp(`${TEST_FOLDER.source}|(?:^|/)conftest\\.py$`),
  lexicon: {
    comment: /#.*/y,
    word: PLAIN_WORD,
    quote: /[rbuf]{0,2}(?<quote>"""|'''|['"])/iy,
    isLong: (opening) => opening.endsWith('"""') || opening.endsWith("'''"),
  },
  addBraces,
  linesEndStatements: true,
  hasBareCalls: true,
  assertIsKeyword: true,
  redefines: true,
  assertion: /^_?(?:assert\w*|(?:check|verify|expect)(?:_\w+)?|raises|warns|deprecated_call|fail(?:If|Unless)?)$/,
  catchesFailure: /^$|\b(?:AssertionError|Exception|BaseException)\b/,
  declarationOf,
  markOf,
};
