import type { SyntaxNode } from '../../syntax';
import { argumentsOf, flatten, isGroup, type Node, pathAt } from '../source/groups';
import {
  type Annotation,
  annotationAt,
  blockOf,
  conditionOf,
  type Declaration,
  type Language,
  type Mark,
  TEST_FOLDER,
} from './language';

const TEST_ATTRIBUTE = /^(?:\w+_)?(?:test|rstest|test_case|quickcheck)$/;
const TEST_MACRO = /^\w*test\w*$/;

/** An attribute belongs to the item after it. A macro's input is only tokens, in which `;` and a block end a statement. */
function beginsStatement(node: SyntaxNode, previous: SyntaxNode | undefined): boolean {
  if (node.parent?.type !== 'token_tree') return node.isNamed && previous?.type !== 'attribute_item';
  const followsBlock = previous?.children[0]?.type === '{' && /^(?:#|(?!else$)\w+)$/.test(node.text);
  return followsBlock || previous?.type === ';';
}

const attributesOf = (statement: Node[]): Annotation[] =>
  statement.flatMap((node, i) =>
    isGroup(node, '[') && statement[i - 1]?.text === '#' ? [annotationAt(node.items ?? [], 0)] : [],
  );

function marksOf({ name, line, arguments: parts }: Annotation): Mark[] {
  if (name === 'ignore') return [{ label: '#[ignore]', line, condition: '' }];
  if (name === 'should_panic') return [{ label: '#[should_panic]', line, condition: 'a panic' }];
  const condition = conditionOf(parts.slice(0, 1));
  if (name === 'cfg') return condition === 'test' ? [] : [{ label: '#[cfg]', line, condition }];
  const ignores = name === 'cfg_attr' && parts.some(([first]) => first?.text === 'ignore');
  return ignores ? [{ label: '#[cfg_attr(ignore)]', line, condition }] : [];
}

/** A test that a macro of the project's own declares, such as `command_test!(name, …)`. */
function macroTest(statement: Node[]): Declaration | undefined {
  const at = statement.findIndex(({ text }, i) => TEST_MACRO.test(text) && statement[i + 1]?.text === '!');
  const [[name, more] = [], ...rest] = at < 0 ? [] : argumentsOf(statement[at + 2]);
  if (name?.kind !== 'word' || more) return undefined;
  const block = blockOf(rest.at(-1) ?? []);
  const marks = attributesOf(statement).flatMap(marksOf);
  return { kind: 'test', name: name.text, line: name.line, body: block ?? [], marks, rows: block ? [] : [rest.flat()] };
}

/** Read from the tokens, since a test inside a macro such as `proptest!` has no tree. */
function declarationOf(statement: Node[]): Declaration | undefined {
  const at = statement.findIndex(({ text }, i) => /^(?:fn|mod)$/.test(text) && statement[i + 1]?.kind === 'word');
  const name = statement[at + 1];
  if (at < 0 || !name) return macroTest(statement);
  const header = statement.slice(0, at);
  const attributes = attributesOf(header);
  const named = (pattern: RegExp): Annotation[] => attributes.filter((attribute) => pattern.test(attribute.name));
  const block = blockOf(statement);
  const common = { name: name.text, line: name.line, body: block ?? [], header, marks: attributes.flatMap(marksOf) };
  if (statement[at]?.text === 'mod') {
    const isTestCode = named(/^cfg$/).some((cfg) => flatten(cfg.arguments.flat()).includes('test'));
    // Without its `mod tests;` line, a file of tests is never compiled.
    return { ...common, kind: !block && isTestCode ? 'test' : 'suite', isTestCode };
  }
  const panics: Node = { kind: 'word', text: 'should_panic', line: name.line };
  return {
    ...common,
    kind: named(TEST_ATTRIBUTE).length > 0 ? 'test' : 'helper',
    rows: named(/^(?:case|test_case)$/).map((row) => row.arguments.flat()),
    expectations: named(/^should_panic$/).map((attribute) => [panics, ...attribute.arguments.flat()]),
  };
}

function markOf(statement: Node[]): Mark | undefined {
  const [first, second, third] = statement;
  if (first?.text === '#' && second?.text === '!') return marksOf(annotationAt(third?.items ?? [], 0))[0];
  const { path, end } = pathAt(statement, 0);
  const endsWell = path.endsWith('process.exit') && statement[end]?.items?.[0]?.text === '0';
  return endsWell ? { label: 'process::exit(0)', line: first?.line ?? 1, condition: '' } : undefined;
}

export const rust: Language = {
  testFile: new RegExp(`${TEST_FOLDER.source}|(?:^|[/_])tests?\\.rs$`),
  supportFile: TEST_FOLDER,
  inlineTests: /#\[(?:cfg\((?:all\()?|\w+::|rs)?test\b/,
  collectsAnyFile: true,
  dialect: {
    lists: ['source_file', 'declaration_list', 'block', 'match_block', 'token_tree'],
    strings: ['string_literal', 'raw_string_literal'],
    atoms: ['char_literal'],
    beginsStatement,
  },
  assertion:
    /^(?:(?:debug_|prop_)?assert\w*|(?:check|verify)(?:_\w+)?|eqnice\w*|panic|unreachable|unwrap_err|expect_err)$/,
  declarationOf,
  markOf,
};
