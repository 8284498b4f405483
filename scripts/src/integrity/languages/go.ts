import { argumentsOf, flatten, type Node, pathAt, titleOf } from '../source/groups';
import { blockOf, type Declaration, type Language, type Mark, nameOf } from './language';

const TEST_NAME = /^(?:Test|Fuzz|Example)(?!\p{Ll}|Main$)/u;
const SUBTEST = /^(?:\w+\.Run|[XPF]?(?:It|Specify|Describe|Context|When))$/;
const GINKGO_MARK = /^[XPF][A-Z]/;
const SKIP_CALL = /^\w+\.Skip(?:f|Now)?$|^Skip$/;
const BUILD_TAG = /^\/\/go:build (.+)/m;

function functionOf(statement: Node[]): Declaration | undefined {
  const syntax = statement[0]?.statement;
  if (!syntax || !/^(?:function|method)_declaration$/.test(syntax.type)) return undefined;
  const { name, line } = nameOf(syntax);
  const body = blockOf(statement) ?? [];
  const runsNothing = name === 'TestMain' && !flatten(body).some((token) => /^(?:Run|m)$/.test(token));
  return {
    kind: TEST_NAME.test(name) ? 'test' : 'helper',
    name,
    line,
    body,
    marks: runsNothing ? [{ label: 'a TestMain that runs no tests', line, condition: '' }] : [],
  };
}

function subtestOf(statement: Node[]): Declaration | undefined {
  const { path, end } = pathAt(statement, statement[0]?.text === 'var' ? 3 : 0);
  if (!SUBTEST.test(path)) return undefined;
  const [[title] = [], ...rest] = argumentsOf(statement[end]);
  const body = blockOf(rest.flat());
  if (title?.kind !== 'string' || !body) return undefined;
  const { line } = title;
  const marks = GINKGO_MARK.test(path) ? [{ label: path, line, condition: '', focus: path.startsWith('F') }] : [];
  return { kind: /Describe|Context|When/.test(path) ? 'suite' : 'test', name: titleOf([title]), line, body, marks };
}

function markOf(statement: Node[]): Mark | undefined {
  const { path } = pathAt(statement, 0);
  const line = statement[0]?.line ?? 1;
  const endsWell = path === 'os.Exit' && flatten(statement).join('') === 'os.Exit(0)';
  const isSuiteSkip = statement[2]?.text === 'T' && SKIP_CALL.test(statement[5]?.text ?? '');
  return SKIP_CALL.test(path) || endsWell || isSuiteSkip ? { label: path, line, condition: '' } : undefined;
}

function fileMarks(text: string): Mark[] {
  const tag = BUILD_TAG.exec(text);
  if (!tag) return [];
  const line = text.slice(0, tag.index).split('\n').length;
  return [{ label: 'the build constraint', line, condition: tag[1]?.trim() ?? '' }];
}

export const go: Language = {
  testFile: /^(?!(?:.*\/)?(?:[_.]|testdata\/)).*_test\.go$/,
  supportFile: /_test\.go$/,
  dialect: {
    lists: [
      ...['source_file', 'statement_list', 'var_spec_list', 'const_declaration'],
      ...['expression_switch_statement', 'type_switch_statement', 'select_statement'],
    ],
    strings: ['interpreted_string_literal', 'raw_string_literal'],
    atoms: ['rune_literal'],
    // What a switch turns on has a field, and its cases have none.
    beginsStatement: ({ isNamed, field }) => isNamed && !field,
  },
  assertion: /^(?:assert|require|check|verify|expect|Assert|Require|Expect|Eventually)(?:[A-Z]\w*)?$/,
  declarationOf: (statement) => functionOf(statement) ?? subtestOf(statement),
  markOf,
  fileMarks,
};
