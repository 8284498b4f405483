// xUnit, NUnit, MSTest and TUnit, with FluentAssertions, Shouldly, Moq and NSubstitute.
import type { SyntaxNode } from '../../syntax';
import { flatten, type Node, pathAt, show } from '../source/groups';
import { blockAt, type Dialect, tokensOf, tokensOfAll, wordAt } from '../source/tokens';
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

const TEST_ATTRIBUTE = /(?:Fact|Theory|TestMethod)$|^(?:Test|TestCase|TestCaseSource|Property)$/;
const ROW_ATTRIBUTE = /^(?:InlineData|TestCase|DataRow|Arguments)$/;
const ALWAYS_OFF = /^(?:Ignore|Explicit|Skip)$/;
const SOMETIMES_OFF =
  /^(?:Platform|OSCondition|Retry)$|^(?:Conditional|Skippable|Windows|Linux|Unix)\w*(?:Fact|Theory)$/;
const OFF_OPTION = /^(?:Skip|Ignore|IgnoreReason|IgnoreMessage|Explicit)$/;
const CONDITION_OPTION = /^Skip(?:When|Unless)$/;
const TITLE_OPTION = /^(?:TestName|DisplayName|Description)$/;
const SKIP_CALL = /^Assert\.(?:Skip|Ignore|Inconclusive|Pass)$/;
const ASSUMPTION = /^(?:Assert\.Skip(?:When|Unless)|Skip\.If(?:Not)?|Assume\.That)$/;
const SUITE = /^(?:class|record|struct)_declaration$/;
const FUNCTION = /^(?:method_declaration|constructor_declaration|local_function_statement)$/;

/** `#if` is read as an `if`, and a body after `=>` as a block. */
function rewrite(node: SyntaxNode): Node[] | undefined {
  const { type } = node;
  if (type === 'foreach') return [wordAt('for', node)];
  if (type === 'arrow_expression_clause') return [blockAt(tokensOfAll(node.namedChildren, dialect), node)];
  if (!type.startsWith('preproc_')) return undefined;
  if (!/^preproc_(?:if|elif|else)/.test(type)) return [];
  const part = (field?: string): Node[] =>
    tokensOfAll(
      node.namedChildren.filter((child) => child.field === field),
      dialect,
    );
  const keywords = { preproc_else: ['else'], preproc_elif: ['else', 'if'] }[type] ?? ['if'];
  return [
    ...keywords.map((keyword) => wordAt(keyword, node)),
    ...part('condition'),
    blockAt(part(), node),
    ...part('alternative'),
  ];
}

const dialect: Dialect = {
  lists: [
    ...['compilation_unit', 'declaration_list', 'block', 'switch_body', 'switch_section', 'arrow_expression_clause'],
    ...['preproc_if', 'preproc_elif', 'preproc_else'],
  ],
  strings: ['string_literal', 'verbatim_string_literal', 'raw_string_literal', 'interpolated_string_expression'],
  atoms: ['character_literal'],
  beginsStatement: ({ isNamed, field }) => isNamed && !field,
  rewrite,
};

function attributeOf(node: SyntaxNode): Annotation {
  const attribute = annotationOf(node, dialect);
  return { ...attribute, name: attribute.name.replace(/Attribute$/, '') };
}

const optionOf = ({ arguments: parts }: Annotation, name: RegExp): Node[] | undefined =>
  parts.find(
    ([key, equals, value]) =>
      name.test(key?.text ?? '') && equals?.text === '=' && !/^(?:null|false)$/.test(value?.text ?? ''),
  );

function marksOf(attribute: Annotation): Mark[] {
  const { name, line } = attribute;
  if (ALWAYS_OFF.test(name)) return [{ label: `[${name}]`, line, condition: '' }];
  if (SOMETIMES_OFF.test(name))
    return [{ label: `[${name}]`, line, condition: conditionOf(attribute.arguments) || name }];
  if (name === 'ExpectedException') return [{ label: 'an expected exception', line, condition: 'a throw' }];
  const option = optionOf(attribute, OFF_OPTION);
  if (!option) return [];
  const values = attribute.arguments.filter((part) => part !== option);
  const when = ROW_ATTRIBUTE.test(name) ? values.flat() : (optionOf(attribute, CONDITION_OPTION) ?? []);
  return [{ label: `[${name}(${option[0]?.text})]`, line, condition: show(flatten(when)) }];
}

/** A row's arguments as one group, without its title or its mark. */
function rowOf({ line, arguments: parts }: Annotation): Node[] {
  const cells = parts.filter(([key]) => !TITLE_OPTION.test(key?.text ?? '') && !OFF_OPTION.test(key?.text ?? ''));
  const comma: Node = { kind: 'symbol', text: ',', line };
  return [{ kind: 'group', text: '(', line, items: cells.flatMap((cell) => [...cell, comma]) }];
}

function declarationOf(statement: Node[]): Declaration | undefined {
  const [syntax, body] = [statement[0]?.statement, blockOf(statement)];
  if (!syntax || !body || !(SUITE.test(syntax.type) || FUNCTION.test(syntax.type))) return undefined;
  const { name, line } = nameOf(syntax);
  const nodes = childrenOfType(syntax, /^attribute_list$/).flatMap((list) => childrenOfType(list, /^attribute$/));
  const attributes = nodes.map(attributeOf);
  const marks = attributes.flatMap(marksOf);
  const has = (word: string): boolean => childrenOfType(syntax, /^modifier$/).some(({ text }) => text === word);
  const named = (pattern: RegExp): Annotation[] => attributes.filter((attribute) => pattern.test(attribute.name));
  const common = { name, line, body, marks, header: nodes.flatMap((node) => tokensOf(node, dialect)) };
  if (SUITE.test(syntax.type)) {
    if (has('abstract')) marks.push({ label: 'abstract', line, condition: 'unless inherited' });
    if (has('internal') || has('private'))
      marks.push({ label: 'not public', line, condition: 'unless the runner allows it' });
    // MSTest passes over the tests of a class that is not marked.
    const needsMark = flatten(body).includes('TestMethod') && !has('abstract') && !has('partial');
    if (needsMark && named(/TestClass$/).length === 0) marks.push({ label: 'no [TestClass]', line, condition: '' });
    return { ...common, kind: 'suite' };
  }
  return {
    ...common,
    kind: named(TEST_ATTRIBUTE).length > 0 ? 'test' : 'helper',
    isSetUp: syntax.type === 'constructor_declaration' || named(/SetUp$|Initialize$/).length > 0,
    rows: named(ROW_ATTRIBUTE).map(rowOf),
    expectations: named(/^ExpectedException$/).flatMap((attribute) => attribute.arguments.slice(0, 1)),
  };
}

function markOf(statement: Node[]): Mark | undefined {
  const { path, end } = pathAt(statement, statement[0]?.text === 'throw' ? 2 : 0);
  const line = statement[0]?.line ?? 1;
  if (SKIP_CALL.test(path) || /^(?:Skip|Ignore|Inconclusive)Exception$/.test(path))
    return { label: path, line, condition: '' };
  if (!ASSUMPTION.test(path)) return undefined;
  const given = statement[end]?.items ?? [];
  const comma = given.findIndex(({ text }) => text === ',');
  return { label: path, line, condition: show(flatten(comma < 0 ? given : given.slice(0, comma))) };
}

export const csharp: Language = {
  // The runners go by attributes and not by a file's name.
  testFile:
    /(?:Tests?|Specs?|Facts|Fixture)\.cs$|(?:^|\/)(?:[^/]*[.a-z](?:Tests?|Specs?)|[tT]ests?|[sS]pecs?)\/.*\.cs$/,
  supportFile: TEST_FOLDER,
  inlineTests: /\[(?:Fact|Theory|Test|TestCase|TestMethod)\b/,
  collectsAnyFile: true,
  dialect,
  assertion: /^(?:\w*Assert|Assert[A-Z]\w*|Should\w*|Verify\w*|Received|DidNotReceive\w*|MustHaveHappened\w*)$/,
  subjectLast: /^Assert\.(?:Contains|DoesNotContain|StartsWith|EndsWith)$/,
  catchesFailure: /^$|\b(?:Exception|Xunit\w+|Assert\w*Exception)\b/,
  declarationOf,
  markOf,
};
