import { CHARACTER, type Node, PLAIN_WORD, SLASH_COMMENT } from '../source/tokens';
import { argumentsOf, isGroup } from '../source/tree';
import {
  type Annotation,
  annotationAt,
  annotationsOf,
  blockOf,
  conditionOf,
  type Declaration,
  type Language,
  type Mark,
} from './language';

const TEST_ANNOTATION = /^(?:Test|ParameterizedTest|RepeatedTest|TestFactory|TestTemplate|Theory|Property)$/;
const ALWAYS_OFF = /^(?:Disabled|Ignore|ExpectedToFail)$/;
const SOMETIMES_OFF = /^(?:Disabled|Enabled)(?:On|If|For|In)/;
const ASSUMPTION = /^(?:assume\w*|abort)$/;
const CASES = /^(?:CsvSource|ValueSource)$/;
const CONTROL = /^(?:if|for|while|switch|catch|try|synchronized|do|else|new|return|=|->)$/;

function marksOf({ name, line, arguments: parts }: Annotation): Mark[] {
  if (ALWAYS_OFF.test(name)) return [{ label: `@${name}`, line, condition: '' }];
  if (SOMETIMES_OFF.test(name)) return [{ label: `@${name}`, line, condition: conditionOf(parts) }];
  if (conditionOf(parts).includes('enabled = false')) return [{ label: 'enabled = false', line, condition: '' }];
  const expectsFailure = name === 'Test' && parts.some(([key]) => key?.text.startsWith('expected'));
  return expectsFailure ? [{ label: 'an expected exception', line, condition: 'a throw' }] : [];
}

function declarationOf(statement: Node[]): Declaration | undefined {
  const body = blockOf(statement);
  if (!body || statement.some(({ text }) => CONTROL.test(text))) return undefined;
  const classAt = statement.findIndex(({ text }, i) => text === 'class' && statement[i - 1]?.text !== '.');
  const at = classAt >= 0 ? classAt + 1 : statement.findLastIndex((node) => isGroup(node, '(')) - 1;
  const name = statement[at];
  if (name?.kind !== 'word') return undefined;
  const header = statement.slice(0, at);
  const has = (word: string): boolean => header.some(({ text }) => text === word);
  const annotations = annotationsOf(header);
  const marks = annotations.flatMap(marksOf);
  const common = { name: name.text, line: name.line, body, header, marks };
  if (classAt >= 0) {
    if (has('abstract')) marks.push({ label: 'abstract', line: name.line, condition: 'unless inherited' });
    return { ...common, kind: 'suite' };
  }
  const test = annotations.find((annotation) => TEST_ANNOTATION.test(annotation.name));
  if (test && (has('private') || has('static')))
    marks.push({ label: 'private or static', line: name.line, condition: '' });
  const isOldStyle = name.text.startsWith('test') && has('public') && !statement[at + 1]?.items?.length;
  if (isOldStyle && !test) marks.push({ label: 'no @Test', line: name.line, condition: 'unless run by JUnit 3' });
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
  extension: /\.java$/,
  testFile: /(?:(?:^|\/)Test\w*|Tests?|TestCase|IT|Spec)\.java$/,
  supportFile: /(?:^|\/)(?:tests?|src\/\w+Test|src\/it)\//,
  lexicon: {
    comment: SLASH_COMMENT,
    word: PLAIN_WORD,
    atom: CHARACTER,
    quote: /(?<quote>"""|")/y,
    isLong: (opening) => opening === '"""',
  },
  linesEndStatements: false,
  hasBareCalls: true,
  messageMayComeFirst: true,
  assertion: /^(?:assert\w*|verify\w*|check[A-Z]\w*|andExpect\w*|expect[A-Z]\w*|fail)$/,
  catchesFailure: /\b(?:Assertion\w*Error|Throwable|Error)\b/,
  declarationOf,
  markOf,
};
