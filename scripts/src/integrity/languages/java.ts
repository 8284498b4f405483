import { argumentsOf, isGroup, type Node } from '../source/groups';
import { type Dialect, tokensOf, wordAt } from '../source/tokens';
import {
  type Annotation,
  annotationAt,
  annotationOf,
  blockOf,
  childrenOfType,
  conditionOf,
  type Declaration,
  type Language,
  type Mark,
  nameOf,
} from './language';

const TEST_ANNOTATION = /^(?:Test|ParameterizedTest|RepeatedTest|TestFactory|TestTemplate|Theory|Property)$/;
const ALWAYS_OFF = /^(?:Disabled|Ignore|ExpectedToFail)$/;
const SOMETIMES_OFF = /^(?:Disabled|Enabled)(?:On|If|For|In)/;
const ASSUMPTION = /^(?:assume\w*|abort)$/;
const CASES = /^(?:CsvSource|ValueSource)$/;
const BOXED = /^Boolean\.(?:TRUE|FALSE)$/;
const DECLARATION = /^(?:class|method|constructor)_declaration$/;

const dialect: Dialect = {
  lists: [
    ...['program', 'class_body', 'interface_body', 'enum_body_declarations', 'block', 'constructor_body'],
    ...['switch_block', 'switch_block_statement_group'],
  ],
  strings: ['string_literal'],
  atoms: ['character_literal'],
  rewrite: (node) =>
    node.type === 'field_access' && BOXED.test(node.text)
      ? [wordAt(node.text.endsWith('TRUE') ? 'true' : 'false', node)]
      : undefined,
};

function marksOf({ name, line, arguments: parts }: Annotation): Mark[] {
  if (ALWAYS_OFF.test(name)) return [{ label: `@${name}`, line, condition: '' }];
  if (SOMETIMES_OFF.test(name)) return [{ label: `@${name}`, line, condition: conditionOf(parts) }];
  if (conditionOf(parts).includes('enabled = false')) return [{ label: 'enabled = false', line, condition: '' }];
  const expectsFailure = name === 'Test' && parts.some(([key]) => key?.text.startsWith('expected'));
  return expectsFailure ? [{ label: 'an expected exception', line, condition: 'a throw' }] : [];
}

function declarationOf(statement: Node[]): Declaration | undefined {
  const [syntax, body] = [statement[0]?.statement, blockOf(statement)];
  if (!syntax || !body || !DECLARATION.test(syntax.type)) return undefined;
  const { name, line } = nameOf(syntax);
  const [modifiers] = childrenOfType(syntax, /^modifiers$/);
  const has = (word: string): boolean => Boolean(modifiers?.children.some(({ type }) => type === word));
  const annotations = childrenOfType(modifiers, /annotation$/).map((node) => annotationOf(node, dialect));
  const marks = annotations.flatMap(marksOf);
  const common = { name, line, body, header: modifiers && tokensOf(modifiers, dialect), marks };
  if (syntax.type === 'class_declaration') {
    if (has('abstract')) marks.push({ label: 'abstract', line, condition: 'unless inherited' });
    return { ...common, kind: 'suite' };
  }
  const test = annotations.find((annotation) => TEST_ANNOTATION.test(annotation.name));
  if (test && (has('private') || has('static'))) marks.push({ label: 'private or static', line, condition: '' });
  const takesNothing = !syntax.childForFieldName('parameters')?.namedChildren.length;
  const isOldStyle = name.startsWith('test') && has('public') && takesNothing;
  if (isOldStyle && !test) marks.push({ label: 'no @Test', line, condition: 'unless run by JUnit 3' });
  return {
    ...common,
    kind: test || isOldStyle ? 'test' : 'helper',
    rows: annotations
      .filter((annotation) => CASES.test(annotation.name))
      .flatMap((annotation) => argumentsOf(annotation.arguments.flat().find((node) => isGroup(node, '{')))),
    expectations: test?.arguments.filter(([key]) => key?.text.startsWith('expected')),
  };
}

function markOf(statement: Node[]): Mark | undefined {
  const { name, line, arguments: parts } = annotationAt(statement, statement[0]?.text === 'throw' ? 2 : 0);
  if (name === 'SkipException' || name === 'TestAbortedException') return { label: name, line, condition: '' };
  if (!ASSUMPTION.test(name)) return undefined;
  const condition = conditionOf(parts.filter(([first]) => first?.kind !== 'string'));
  return { label: name, line, condition: condition === 'false' ? '' : condition };
}

export const java: Language = {
  testFile: /(?:(?:^|\/)Test\w*|Tests?|TestCase|IT|Spec)\.java$/,
  supportFile: /(?:^|\/)(?:tests?|src\/\w+Test|src\/it)\//,
  dialect,
  hasBareCalls: true,
  messageMayComeFirst: true,
  assertion: /^(?:assert\w*|verify\w*|check[A-Z]\w*|andExpect\w*|expect[A-Z]\w*|fail)$/,
  catchesFailure: /\b(?:Assertion\w*Error|Throwable|Error)\b/,
  declarationOf,
  markOf,
};
