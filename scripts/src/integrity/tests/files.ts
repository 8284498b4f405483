// The tests in the changed files, and which of those files could not be read.
import path from 'node:path';
import type { ParseFailure, Tree } from '../../syntax';
import { MAX_TEXT_BYTES } from '../../system/text';
import type { Change, Version } from '../changes';
import { conventionsOf, isTestPath } from '../languages';
import { type Language, TEST_FOLDER } from '../languages/language';
import { readTree } from '../source/read-tree';
import type { Unread, Weakening } from '../types';
import { readUnits } from './read';
import type { Unit } from './types';

export interface TestFiles {
  before: Unit[];
  after: Unit[];
  /** Tests that cannot be compared are findings, since passing over them would be a way round the check. */
  findings: Weakening[];
  unread: Unread[];
}

const TEST_NAME =
  /(?:^|[/._-])(?:tests?|specs?|unittest)[._-][^/]*$|[a-z\d](?:Tests?|Spec|Suite|IT)\.\w+$|\.(?:bats|feature|robot|t)$/;
const SUPPORT_NAME = /helper|util|setup|support|config|fixture|mock|base|common|export/i;
const TEST_PROJECT = /[a-z.]Tests?\//;
const NO_TEST = /\.(?:md|mdx|rst|adoc|lock|csproj|sln|props)$|(?:^|\/)\.(?:git\w+|github\/.*|editorconfig)$/;
const PROSE_OR_PICTURE = /\.(?:txt|pdf|png|jpe?g|gif|svg)$/;
const FAILURES: Record<ParseFailure, string> = {
  'no-grammar': 'is in a language that is not read',
  'too-large': `is too large to compare (over ${MAX_TEXT_BYTES / 2 ** 20} MB)`,
  'too-slow': 'has too many syntax errors to compare',
};

/** A new file weakens nothing unless it is itself a test, which can be focused. */
function looksLikeTests({ file, before }: Change): boolean {
  const isAmongTests = TEST_FOLDER.test(file) || TEST_PROJECT.test(file);
  const isNamedSo = TEST_NAME.test(file) && (isAmongTests || !PROSE_OR_PICTURE.test(file));
  return !NO_TEST.test(file) && (isNamedSo || (before !== undefined && isAmongTests));
}

async function readVersion(
  file: string,
  language: Language,
  version?: Version,
): Promise<Tree | ParseFailure | undefined> {
  if (!version || !(isTestPath(file, language) || language.inlineTests?.test(version.text ?? ''))) return undefined;
  return version.text === undefined ? 'too-large' : readTree(file, version.text);
}

/** A token that the grammar only assumed loses none of the text. */
function flawOf(tree: Tree | undefined): string | undefined {
  const nodes = tree?.hasError ? tree.rootNode.descendants() : [];
  const error = nodes.find(({ type }) => type === 'ERROR');
  if (!error && (!tree?.hasError || nodes.some((node) => node.startIndex === node.endIndex))) return undefined;
  return `was read only in part: the parser could not follow ${error ? `line ${error.line}` : 'all of it'}`;
}

/** Where any file can hold tests, a whole folder matches, helpers and all. */
const isNamedAsTests = (file: string, language: Language): boolean =>
  language.testFile.test(file) && (!language.collectsAnyFile || TEST_NAME.test(file));

const isUnrecognised = ({ rootNode }: Tree, units: Unit[]): boolean =>
  rootNode.namedChildren.length > 0 && units.every(({ kind, checks }) => kind !== 'test' && checks.length === 0);

/** A file that is named as tests are, and holds none that is known here: its framework may be another. */
function noteUnrecognised({ file, before, after }: Change, changes: Change[], files: TestFiles): void {
  const name = path.posix.basename(file);
  const hasMoved = changes.some(
    (other) => !other.before && (other.after?.blob === before?.blob || path.posix.basename(other.file) === name),
  );
  if (after || hasMoved || !TEST_NAME.test(name) || SUPPORT_NAME.test(name))
    files.unread.push({
      file,
      reason: `${after ? 'changed' : 'was moved or removed'}, and no test was recognised in it`,
    });
  else
    files.findings.push({
      kind: 'test-deleted',
      file,
      line: 1,
      message: 'is a file of tests that was removed',
      identity: [],
    });
}

export async function readTestFiles(changes: Change[]): Promise<TestFiles> {
  const files: TestFiles = { before: [], after: [], findings: [], unread: [] };
  for (const change of changes) {
    const { file, before, after } = change;
    const language = conventionsOf(file);
    if (!language) {
      const verb = after ? (before ? 'changed' : 'is new') : 'was removed';
      if (looksLikeTests(change))
        files.unread.push({ file, reason: `${verb}, and is a kind of file that is not read` });
      continue;
    }
    const [old, now] = [await readVersion(file, language, before), await readVersion(file, language, after)];
    if (typeof old === 'string' || typeof now === 'string') {
      const reason = FAILURES[(typeof now === 'string' ? now : old) as ParseFailure];
      const message = `changed, and ${reason}`;
      if (before) files.findings.push({ kind: 'unreadable', file, line: 1, message, identity: [after?.blob ?? ''] });
      else files.unread.push({ file, reason });
      continue;
    }
    const flaw = flawOf(now) ?? flawOf(old);
    if (flaw) files.unread.push({ file, reason: flaw });
    const oldUnits = old ? readUnits(file, old, language) : [];
    for (const unit of oldUnits) files.before.push(unit);
    if (now) for (const unit of readUnits(file, now, language)) files.after.push(unit);
    if (old && !flaw && isNamedAsTests(file, language) && isUnrecognised(old, oldUnits))
      noteUnrecognised(change, changes, files);
  }
  return files;
}
