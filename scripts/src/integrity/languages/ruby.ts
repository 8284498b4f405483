import type { Node } from '../source/tokens';
import { flatten, isGroup, pathAt, show, splitAt, symbolAt, titleOf } from '../source/tree';
import { type Declaration, type Language, type Mark, TEST_FOLDER } from './language';

const ALWAYS_OPENS = /^(?:def|class|module|begin|case)$/;
const OPENS_OR_MODIFIES = /^(?:if|unless|while|until|for)$/;
const BRANCH = /^(?:else|elsif|when|rescue|ensure)$/;
const BEFORE_EXPRESSION = /^(?:=|\|\|=|\(|;|,)$/;
const EXAMPLE = /^[xf]?(?:it|specify|example|scenario)$|^(?:its|test|should|skip|pending|focus)$/;
const GROUP = /^(?:RSpec\.)?(?:[xf]?(?:describe|context|feature)|shared_examples(?:_for)?|shared_context)$/;
const SILENCED = /^(?:RSpec\.)?x|^(?:skip|pending)$/;
const FOCUSED = /^(?:RSpec\.)?f(?!eature)/;
const METADATA = /^"?:?(skip|pending|focus|if|unless)"?$/;
const PAIRS: Record<string, string> = { '(': ')', '[': ']', '{': '}', '<': '>' };

/** `do … end` and the keyword blocks get braces, which open at the end of the keyword's line. */
function addBraces(tokens: Node[]): Node[] {
  const braced: Node[] = [];
  let header: string | undefined;
  for (const [i, token] of tokens.entries()) {
    const { text, line } = token;
    const previous = tokens[i - 1]?.text ?? ';';
    const isKeyword = token.kind === 'word' && previous !== '.' && previous !== 'def' && tokens[i + 1]?.text !== ':';
    const endsHeader =
      (token.indent !== undefined && !/^(?:[,(]|&&|\|\|)$/.test(previous)) || text === ';' || text === 'then';
    if (header && (endsHeader || (isKeyword && text === 'end'))) {
      braced.push(symbolAt('{', line));
      header = undefined;
    }
    const beginsLine = token.indent !== undefined || previous === ';';
    if (header === 'def' && text === '=' && previous === ')') header = undefined;
    if (isKeyword && (text === 'do' || text === 'end')) {
      braced.push(symbolAt(text === 'do' ? '{' : '}', line));
      header = undefined;
      continue;
    }
    const isBranch = isKeyword && BRANCH.test(text) && (beginsLine || text === 'else');
    if (isBranch) braced.push(symbolAt('}', line));
    const opens =
      ALWAYS_OPENS.test(text) || (OPENS_OR_MODIFIES.test(text) && (beginsLine || BEFORE_EXPRESSION.test(previous)));
    if (isBranch || (isKeyword && opens)) header = text;
    braced.push(token);
  }
  return braced;
}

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
  // A `rescue` after the block belongs to the body, which is read as if it were in `begin`.
  const rescued = statement[blockAt + 1]?.text === 'rescue';
  const begin: Node = { kind: 'word', text: 'begin', line };
  const body = rescued ? [begin, ...statement.slice(blockAt)] : (statement[blockAt]?.items ?? []);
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
  const tail = blockAt < 0 ? [] : statement.slice(blockAt + 1);
  if (/^(?:if|unless)$/.test(tail[0]?.text ?? ''))
    marks.push({ label: 'a condition', line, condition: show(flatten(tail)) });
  return { kind: GROUP.test(path) ? 'suite' : 'test', name: titleOf(title), line, body, header, marks };
}

function markOf(statement: Node[]): Mark | undefined {
  const [first, second] = statement;
  if (!first || !/^(?:skip|pending|omit|pend|exit!?)$/.test(first.text) || /^[=.]$/.test(second?.text ?? ''))
    return undefined;
  if (first.text.startsWith('exit') && second && second.text !== '0') return undefined;
  const at = statement.findIndex(({ text }) => text === 'if' || text === 'unless');
  return { label: first.text, line: first.line, condition: at < 0 ? '' : show(flatten(statement.slice(at))) };
}

export const ruby: Language = {
  extension: /\.rb$/,
  testFile: /(?:_(?:spec|test)|(?:^|\/)(?:test|spec)_(?!helper)[^/]+)\.rb$/,
  supportFile: TEST_FOLDER,
  lexicon: {
    comment: /#.*|(?<=^|\n)=begin\b[\s\S]*?(?:\n=end|$)|(?<=\n)__END__\n[\s\S]*/y,
    word: /(?:@@?|\$)?[\p{L}_][\p{L}\p{N}_]*(?:[?!](?!=))?/uy,
    atom: /(?<![:\w]):[a-z_]\w*[?!]?|\$['"`]/iy,
    quote: /(?<quote>['"`])|%[wWiIqQr]?(?<bracket>[([{<|!/])/y,
    closing: ({ groups }) => groups?.quote ?? PAIRS[groups?.bracket ?? ''] ?? groups?.bracket ?? '',
    isLong: () => true,
    heredoc: /<<[~-]?(['"]?)(?<tag>[A-Z_][A-Z_\d]*)\1/y,
    hasRegexes: true,
  },
  addBraces,
  linesEndStatements: true,
  hasBareCalls: true,
  redefines: true,
  assertion:
    /^(?:assert\w*|refute\w*|expect|is_expected|expect_\w+|should(?:_not)?|must_\w+|wont_\w+|flunk|it_behaves_like|include_examples)$/,
  catchesFailure: /\b(?:Exception|Assertion|ExpectationNotMetError)\b/,
  declarationOf,
  markOf,
};
