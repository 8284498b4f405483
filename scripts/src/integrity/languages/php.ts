// PHPUnit and Pest.
import type { SyntaxNode } from '../../syntax';
import {
  argumentsOf,
  flatten,
  isGroup,
  type Node,
  pathAt,
  show,
  splitAt,
  statementsOf,
  titleOf,
} from '../source/groups';
import { blockAt, type Dialect, stringAt, symbolAt, tokensOf, tokensOfAll, wordAt } from '../source/tokens';
import {
  type Annotation,
  annotationOf,
  blockOf,
  childrenOfType,
  conditionOf,
  type Declaration,
  type Language,
  type Mark,
  nameOf,
  TEST_FOLDER,
} from './language';

const SYMBOLS: Record<string, string> = { '->': '.', '?->': '.', '::': '.', '.': '+', '\\': '::' };
const FUNCTION = /^(?:method_declaration|function_definition)$/;
const SKIP_CALL = /^(?:this|self|static|parent)\.markTest(?:Skipped|Incomplete)$/;
const PEST_CALL = /^(?:it|test|describe|arch)$/;
const PEST_MARK = /^(?:skip\w*|only\w*|todo|fails|throwsIf|throwsUnless)$/;

/** Operators are spelt as JavaScript's are: `$this->a` is `this.a`. */
function rewrite(node: SyntaxNode): Node[] | undefined {
  const { type } = node;
  if (Object.hasOwn(SYMBOLS, type)) return [symbolAt(SYMBOLS[type] ?? type, node)];
  switch (type) {
    case 'variable_name':
      return [wordAt(node.text === '$this' ? 'this' : node.text, node)];
    case 'boolean':
    case 'null':
      return [wordAt(node.text.toLowerCase(), node)];
    case 'foreach':
      return [wordAt('for', node)];
    case 'elseif':
      return [wordAt('else', node), wordAt('if', node)];
    case '=>':
      return node.parent?.type === 'array_element_initializer' ? [symbolAt(':', node)] : undefined;
    case 'array_creation_expression':
      return tokensOfAll(node.children, dialect)
        .slice(-1)
        .map((group) => ({ ...group, text: '[' }));
    case 'colon_block':
      return [blockAt(tokensOfAll(node.namedChildren, dialect), node)];
    case 'heredoc':
    case 'nowdoc':
      return [stringAt(node.childForFieldName('value')?.text.trim() ?? '', node)];
    default:
      return type === 'php_tag' || type === 'text_interpolation' ? [] : undefined;
  }
}

const dialect: Dialect = {
  lists: [
    ...['program', 'declaration_list', 'compound_statement', 'colon_block'],
    ...['switch_block', 'case_statement', 'default_statement'],
  ],
  strings: ['string', 'encapsed_string'],
  beginsStatement: ({ isNamed, field }) => isNamed && !field,
  rewrite,
};

/** The tags of the comment above a declaration, which older PHPUnit takes in place of attributes. */
function tagsOf(node: SyntaxNode): { name: string; value: string }[] {
  const siblings = node.parent?.children ?? [];
  const above = siblings[siblings.indexOf(node) - 1];
  const tags = above?.isComment && above.text.startsWith('/**') ? above.text.matchAll(/@(\w+)([^\n*@]*)/g) : [];
  return [...tags].map(([, name = '', value = '']) => ({ name, value: value.trim() }));
}

/** What a data provider returns or yields, without the titles. */
function providedRows(body: Node[]): Node[][] {
  const untitled = (row: Node[]): Node[] => (/^(?::|=>)$/.test(row[1]?.text ?? '') ? row.slice(2) : row);
  const rows = statementsOf(body).flatMap(([keyword, ...value]) => {
    if (keyword?.text === 'yield') return [value];
    return keyword?.text === 'return' && value.length === 1 ? argumentsOf(value[0]) : [];
  });
  return rows.map(untitled).filter(([first]) => isGroup(first, '['));
}

function member(syntax: SyntaxNode, body: Node[]): Declaration {
  const { name, line } = nameOf(syntax);
  const nodes = syntax.childForFieldName('attributes')?.descendantsOfType('attribute') ?? [];
  const attributes = nodes.map((node) => annotationOf(node, dialect));
  const tags = tagsOf(syntax);
  const requirements = [
    ...attributes.filter((each) => each.name.startsWith('Requires')).map(requirementOf),
    ...tags.filter((tag) => tag.name === 'requires').map(({ value }) => value),
  ];
  const marks = requirements.map((value): Mark => ({ label: 'a requirement', line, condition: spelt(value) }));
  const has = (word: string): boolean => childrenOfType(syntax, /_modifier$/).some(({ text }) => text === word);
  const common = { name, line, body, marks, header: nodes.flatMap((node) => tokensOf(node, dialect)) };
  if (!FUNCTION.test(syntax.type)) {
    if (has('abstract')) marks.push({ label: 'abstract', line, condition: 'unless inherited' });
    return { ...common, kind: 'suite' };
  }
  const isNamed = syntax.type === 'method_declaration' && name.startsWith('test') && !has('static');
  const isTest = isNamed || [...attributes, ...tags].some((each) => /^[tT]est$/.test(each.name));
  if (isTest && (has('private') || has('protected'))) marks.push({ label: 'not public', line, condition: '' });
  const written = attributes.filter((each) => each.name === 'TestWith').map((each) => each.arguments[0] ?? []);
  return { ...common, kind: isTest ? 'test' : 'helper', rows: isTest ? written : providedRows(body) };
}

const requirementOf = ({ name, arguments: parts }: Annotation): string =>
  `${name.replace(/^Requires(?:Php(?=Extension))?/, '')} ${parts.map(titleOf).join(' ')}`;
/** So that `@requires PHP 8.1` and `#[RequiresPhp('8.1')]` are one condition. */
const spelt = (requirement: string): string => requirement.toLowerCase().replace(/\s+/g, ' ');

/** `it('title', function () { … })->skip()->with([…])` */
function pestCall(statement: Node[]): Declaration | undefined {
  const [first, call, ...chain] = statement;
  const [title, callback = []] = isGroup(call, '(') ? argumentsOf(call) : [];
  if (!first || !PEST_CALL.test(first.text) || title?.[0]?.kind !== 'string') return undefined;
  const links = splitAt(chain, '.').map(([word, given]) => ({ name: word?.text ?? '', given: argumentsOf(given) }));
  const marks = links
    .filter(({ name }) => PEST_MARK.test(name))
    .map(({ name, given }): Mark => {
      const when = conditionOf(given.filter(([value]) => value?.kind !== 'string' && value?.text !== 'true'));
      const condition = /^(?:skip|only|todo|fails)$/.test(name) ? when : `${name} ${when}`.trim();
      return { label: `->${name}()`, line: first.line, condition, focus: name === 'only' };
    });
  const givenTo = (method: string): Node[][] => links.flatMap(({ name, given }) => (name === method ? given : []));
  const arrow = callback.findIndex(({ text }) => text === '=>');
  // A test with no function has its assertions in the chain.
  const chained = callback.length === 0 && marks.length === 0 ? chain.slice(1) : [];
  return {
    kind: first.text === 'describe' ? 'suite' : 'test',
    name: titleOf(title),
    line: first.line,
    body: blockOf(callback) ?? (arrow < 0 ? chained : callback.slice(arrow + 1)),
    marks:
      givenTo('throws').length > 0
        ? [...marks, { label: '->throws()', line: first.line, condition: 'a throw' }]
        : marks,
    rows: givenTo('with').flatMap(([list]) =>
      argumentsOf(list).map((row) => (row[1]?.text === ':' ? row.slice(2) : row)),
    ),
    expectations: givenTo('throws').map((value) => [wordAt('throws', first), symbolAt('=', first), ...value]),
  };
}

function declarationOf(statement: Node[]): Declaration | undefined {
  const [syntax, body] = [statement[0]?.statement, blockOf(statement)];
  const isMember = syntax && (FUNCTION.test(syntax.type) || /^(?:class|trait)_declaration$/.test(syntax.type));
  return isMember && body ? member(syntax, body) : pestCall(statement);
}

function markOf(statement: Node[]): Mark | undefined {
  const { path } = pathAt(statement, 0);
  const endsWell = /^(?:exit|die)(?:\(0?\))?$/.test(show(flatten(statement.slice(0, 2))));
  return SKIP_CALL.test(path) || endsWell
    ? { label: path.slice(path.indexOf('.') + 1), line: statement[0]?.line ?? 1, condition: '' }
    : undefined;
}

export const php: Language = {
  testFile: /Test\.php$/,
  supportFile: TEST_FOLDER,
  dialect,
  assertion: /^(?:assert\w*|expects?|expect[A-Z]\w*|should(?:Not)?(?:Receive|Have\w+|Be\w+)|fail)$/,
  subjectLast: /^assert(?:Count|\w*(?:Contains|StartsWith|EndsWith)\w*)$/,
  catchesFailure: /\b(?:Exception|Throwable|AssertionFailedError|ExpectationFailedException)\b/,
  declarationOf,
  markOf,
};
