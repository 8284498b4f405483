import { flatten, isGroup, type Node, pathAt, show, splitAt, titleOf } from '../source/groups';
import { blockOf, type Declaration, type Language, type Mark, TEST_FOLDER } from './language';
import { rubyDialect } from './ruby-dialect';

const EXAMPLE = /^[xf]?(?:it|specify|example|scenario)$|^(?:its|test|should|skip|pending|focus)$/;
const GROUP = /^(?:RSpec\.)?(?:[xf]?(?:describe|context|feature)|shared_examples(?:_for)?|shared_context)$/;
const SILENCED = /^(?:RSpec\.)?x|^(?:skip|pending)$/;
const FOCUSED = /^(?:RSpec\.)?f(?!eature)/;
const METADATA = /^"?:?(skip|pending|focus|if|unless)"?$/;

function metadataMarks(parts: Node[][]): Mark[] {
  return parts.flatMap(([key, , ...value]) => {
    const name = METADATA.exec(key?.text ?? '')?.[1];
    const spelt = show(flatten(value));
    if (!key || !name || (spelt === 'false' && name !== 'if')) return [];
    const condition = /^(?:true$|false$|"|$)/.test(spelt) ? '' : spelt;
    return [{ label: `the tag ${name}`, line: key.line, condition, focus: name === 'focus' }];
  });
}

function declarationOf(statement: Node[]): Declaration | undefined {
  const { path, end } = pathAt(statement, 0);
  const line = statement[0]?.line ?? 1;
  const blockAt = statement.findIndex((node) => isGroup(node, '{'));
  const body = blockOf(statement) ?? [];
  if (path === 'def' || path === 'class') {
    const name = pathAt(statement, 1).path;
    return { kind: path === 'class' ? 'suite' : name.startsWith('test_') ? 'test' : 'helper', name, line, body };
  }
  if (!EXAMPLE.test(path) && !GROUP.test(path)) return undefined;
  const header = statement.slice(end, blockAt < 0 ? undefined : blockAt);
  const [title, ...tags] = splitAt(isGroup(header[0], '(') ? (header[0]?.items ?? []) : header, ',');
  if (blockAt < 0 && (path !== 'it' || title?.[0]?.kind !== 'string')) return undefined;
  const marks = metadataMarks(tags);
  if (SILENCED.test(path) || FOCUSED.test(path))
    marks.push({ label: path, line, condition: '', focus: FOCUSED.test(path) });
  return { kind: GROUP.test(path) ? 'suite' : 'test', name: titleOf(title), line, body, header, marks };
}

function markOf(statement: Node[]): Mark | undefined {
  const [first, second] = statement;
  if (!first || !/^(?:skip|pending|omit|pend|exit!?)$/.test(first.text) || /^[=.]$/.test(second?.text ?? ''))
    return undefined;
  if (first.text.startsWith('exit') && second && second.text !== '0') return undefined;
  return { label: first.text, line: first.line, condition: '' };
}

export const ruby: Language = {
  testFile: /(?:_(?:spec|test)|(?:^|\/)(?:test|spec)_(?!helper)[^/]+)\.rb$/,
  supportFile: TEST_FOLDER,
  dialect: rubyDialect,
  hasBareCalls: true,
  redefines: true,
  assertion:
    /^(?:assert\w*|refute\w*|expect|is_expected|expect_\w+|should(?:_not)?|must_\w+|wont_\w+|flunk|it_behaves_like|include_examples)$/,
  catchesFailure: /\b(?:Exception|Assertion|ExpectationNotMetError)\b/,
  declarationOf,
  markOf,
};
