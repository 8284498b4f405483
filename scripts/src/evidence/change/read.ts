// A change, taken apart into its code and its tests.
import { readChanges, type Change as Versions } from '../../integrity/changes';
import { parse, type Tree } from '../../syntax';
import type { CodeFile } from '../faults/code-file';
import { meaningOf } from '../faults/meaning';
import type { Order, Variant } from '../types';
import { splitTests } from './inline-tests';
import { diffBlobs, freshLines, type Hunk, touchedLines } from './lines';
import { testsOnLines } from './names-of-tests';
import { renamer } from './renames';
import { isTestRole, roleOf } from './roles';

const MOST_CODE_FILES = 300;
const MOST_NAMED_FILES = 20;

export interface Change {
  /** The files whose code differs in more than comments and layout, and that still exist. */
  code: CodeFile[];
  deletedCode: string[];
  /** The text that those files had, and the lines of it that went. */
  oldText: string;
  removedText: string;
  /** The new tests on the old code, and the old tests on the new. */
  oldCode: Variant;
  oldTests: Variant;
  everything: Variant;
  /** Test files that are new or changed. */
  tests: string[];
  /** Test files that were there before, and have changed or gone. */
  editedTests: string[];
  /** The tests in `tests` that are new or changed, as far as their names could be read. */
  testNames: string[];
  /** A fixture, snapshot, helper or in-source test changed, which any test may feel. */
  changesSupport: boolean;
}

function hunksOf(root: string, { before, after }: Versions): Hunk[] {
  if (before && after) return diffBlobs(root, before.blob, after.blob);
  return [{ line: 1, added: after?.text?.split('\n') ?? [], removed: before?.text?.split('\n') ?? [] }];
}

async function readSide(file: string, text?: string) {
  const tree = text === undefined ? undefined : await parse(file, text);
  const parts = splitTests(text, tree);
  return { ...parts, tree, meaning: tree ? meaningOf(tree, parts.nodes) : parts.code };
}

type Side = Awaited<ReturnType<typeof readSide>>;
type Source = Versions & { old: Side; now: Side };

/** Adds a source file to the variants. Returns it if its code means something else now. */
function addSource(change: Change, source: Source): Omit<CodeFile, 'touched' | 'fresh'> | undefined {
  const { file, before, after, old, now } = source;
  const splitsInTwo = old.tests !== now.tests && after !== undefined;
  change.oldCode.set(file, splitsInTwo ? `${old.code}\n${now.tests}\n` : null);
  if (splitsInTwo && old.tests !== '') {
    change.oldTests.set(file, `${now.code}\n${old.tests}\n`);
    change.changesSupport = true;
  }
  const isUnread = [before, after].some((side) => side && side.text === undefined);
  if (old.meaning === now.meaning && !isUnread) return undefined;
  return { file, text: after?.text ?? '', tree: now.tree, testNodes: now.nodes };
}

export async function readChange(root: string, { base, head, excluded }: Order): Promise<Change> {
  const isWork = (file: string): boolean => !excluded.includes(file);
  const all = readChanges(root, base, head, (file) => isWork(file) && ['code', 'test'].includes(roleOf(file)));
  const withRole = (...roles: string[]): Versions[] =>
    all.filter(({ file }) => isWork(file) && roles.includes(roleOf(file)));
  const asBefore = (files: Versions[]): Variant => new Map(files.map(({ file }) => [file, null]));
  const sources = withRole('code');
  if (sources.length > MOST_CODE_FILES)
    throw new Error(`${sources.length} source files changed, and the experiments take at most ${MOST_CODE_FILES}`);
  const change: Change = {
    code: [],
    deletedCode: [],
    oldText: sources.map(({ before }) => before?.text ?? '').join('\n'),
    removedText: '',
    oldCode: asBefore(withRole('derived')),
    oldTests: asBefore(all.filter(({ file }) => isWork(file) && isTestRole(roleOf(file)))),
    everything: asBefore(all.filter(({ file }) => isWork(file))),
    tests: withRole('test').flatMap(({ file, after }) => (after ? file : [])),
    editedTests: withRole('test').flatMap(({ file, before }) => (before ? file : [])),
    testNames: (withRole('test').length > MOST_NAMED_FILES ? [] : withRole('test')).flatMap((versions) =>
      versions.after?.text ? testsOnLines(versions.after.text, touchedLines(hunksOf(root, versions))) : [],
    ),
    changesSupport: withRole('support').some(({ file, before }) => before || /conftest|setup/i.test(file)),
  };
  const hunks = sources.map((versions) => hunksOf(root, versions));
  const read: Source[] = [];
  for (const { file, before, after } of sources)
    read.push({ file, before, after, old: await readSide(file, before?.text), now: await readSide(file, after?.text) });
  const trees = (side: 'old' | 'now'): Tree[] => read.flatMap((source) => source[side].tree ?? []);
  const fresh = freshLines(hunks, renamer(trees('old'), trees('now')));
  for (const [i, versions] of read.entries()) {
    const source = addSource(change, versions);
    if (!source) continue;
    if (!versions.after) change.deletedCode.push(versions.file);
    else change.code.push({ ...source, touched: touchedLines(hunks[i] ?? []), fresh: fresh[i] ?? new Set() });
  }
  change.removedText = hunks.flatMap((file) => file.flatMap(({ removed }) => removed)).join('\n');
  return change;
}
