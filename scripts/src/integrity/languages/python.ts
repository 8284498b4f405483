import type { SyntaxNode } from '../../syntax';
import { argumentsOf, flatten, type Node, pathAt, show } from '../source/groups';
import { blockAt, type Dialect, tokensOf, tokensOfAll } from '../source/tokens';
import {
  type Annotation,
  annotationAt,
  annotationOf,
  blockOf,
  childrenOfType,
  conditionOf,
  type Declaration,
  type Language,
  type LookUp,
  type Mark,
  nameOf,
  TEST_FOLDER,
} from './language';

const COMPOUND = /_(?:statement|clause|definition)$/;
const SILENCING = /^(?:skip|xfail|expectedFailure|nottest|flaky)|_skip$/i;
const CONDITIONAL = /^(?:skip_?(?:if|unless)|xfail)/i;
const SKIP_CALL =
  /^(?:(?:pytest\.)?(?:skip|xfail|importorskip)|pytest\.exit|self\.skipTest|(?:\w+\.)*SkipTest|os\._exit)$/;
const COLLECTION = /^(?:collect_ignore(?:_glob)?|__test__|pytestmark|session\.exitstatus|\w+\.outcome|items)\b/;
const PARAMETERS = /^(?:parametrize|expand|parameters)$/;

/** Braces take the place of a block's colon and indentation. */
function rewrite(node: SyntaxNode): Node[] | undefined {
  if (node.type === 'block') return [blockAt(tokensOfAll(node.children, dialect), node)];
  const opensBlock = node.type === ':' && COMPOUND.test(node.parent?.type ?? '');
  return opensBlock || node.type === 'line_continuation' ? [] : undefined;
}

const dialect: Dialect = { lists: ['module', 'block'], strings: ['string'], rewrite };

function marksOf({ path, name, line, arguments: parts }: Annotation): Mark[] {
  if (!SILENCING.test(name)) return [];
  const condition = CONDITIONAL.test(name)
    ? conditionOf(parts)
    : name === 'skip' || name === 'expectedFailure'
      ? ''
      : name;
  return [{ label: `@${path}`, line, condition: condition === 'True' ? '' : condition }];
}

/** A mark under a name of its own: `@posix_only`, after `posix_only = pytest.mark.skipif(…)`. */
function aliasMarks({ path, line }: Annotation, lookUp: LookUp): Mark[] {
  const [library, , , , name = '', ...given] = lookUp(path) ?? [];
  if (library !== 'pytest' || !SILENCING.test(name)) return [];
  const reason = given.indexOf('reason');
  const condition = CONDITIONAL.test(name) ? show(given.slice(1, reason > 0 ? reason - 1 : -1)) : '';
  return [{ label: `@${path}`, line, condition: condition === 'True' ? '' : condition }];
}

function declarationOf(statement: Node[], lookUp: LookUp): Declaration | undefined {
  const whole = statement[0]?.statement;
  const definition = whole?.childForFieldName('definition') ?? whole;
  if (!definition?.type.endsWith('_definition')) return undefined;
  const { name, line } = nameOf(definition);
  const decorators = childrenOfType(whole, /^decorator$/);
  const header = decorators.flatMap((decorator) => tokensOf(decorator, dialect));
  const annotations = decorators.map((decorator) => annotationOf(decorator, dialect));
  const isTest = name.startsWith('test') && !annotations.some((annotation) => annotation.name === 'fixture');
  const marks = annotations.flatMap((each) => (SILENCING.test(each.name) ? marksOf(each) : aliasMarks(each, lookUp)));
  const hasBase = definition.childForFieldName('superclasses')?.namedChildren.some(({ text }) => text !== 'object');
  const isClass = definition.type === 'class_definition';
  if (isClass && !name.startsWith('Test') && !hasBase)
    marks.push({ label: 'a class name that is not collected', line, condition: 'unless inherited' });
  return {
    kind: isClass ? 'suite' : isTest ? 'test' : 'helper',
    name,
    line,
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
  testFile: /(?:^|\/)(?:test[^/]*|[^/]+_tests?)\.py$/,
  supportFile: new RegExp(`${TEST_FOLDER.source}|(?:^|/)conftest\\.py$`),
  dialect,
  hasBareCalls: true,
  assertIsKeyword: true,
  redefines: true,
  assertion: /^_?(?:assert\w*|(?:check|verify|expect)(?:_\w+)?|raises|warns|deprecated_call|fail(?:If|Unless)?)$/,
  catchesFailure: /^$|\b(?:AssertionError|Exception|BaseException)\b/,
  declarationOf,
  markOf,
};
