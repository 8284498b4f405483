// A project's known gaps. A `file` is a path from `root`, or an absolute one.
import fs from 'node:fs';
import path from 'node:path';
import { badInput, ElvesError } from '../../system/errors';
import { repoPath } from '../../system/layout';
import { listSome } from '../../system/strings';
import { readTextFile, writeFile } from '../../system/text';
import { MAX_RECORD_BYTES, rewrite, withRecordLock } from '../edits';
import { keepAligned } from '../tables';
import { emptyGapsFile, type NewGap, withFinalized, withGap, withResolved } from './change';
import { gapsFiles, isVersioned, nextGapsFile, releaseOf } from './find';
import { distinct, type Gap, type GapsDocument, type Item, readGaps } from './read';

export type { NewGap };

/** `ref` names the gap to `resolveGaps` and `transferGaps`: its id, or RELEASE/ID where two open gaps share one. */
export interface ListedGap extends Gap {
  ref: string;
  file: string;
}

export interface GapList {
  files: { file: string; status: 'in-progress' | 'finalized' }[];
  open: ListedGap[];
  resolved: ListedGap[];
  warnings: string[];
}

const textOf = (root: string, file: string): string => readTextFile(path.resolve(root, file), MAX_RECORD_BYTES).text;

const load = (root: string, file: string): GapsDocument => readGaps(textOf(root, file), file);

const fullRef = (file: string, { section, gap }: Item): string => `${section.release || releaseOf(file)}/${gap.id}`;

/** Of the files that Elves finds for itself, one that it cannot read is passed over with a warning. */
function loadAll(root: string, only: string | undefined): { loaded: [string, GapsDocument][]; warnings: string[] } {
  const warnings: string[] = [];
  const loaded = (only ? [only] : gapsFiles(root)).flatMap((file): [string, GapsDocument][] => {
    try {
      return [[file, load(root, file)]];
    } catch (error) {
      if (only || !(error instanceof ElvesError)) throw error;
      warnings.push(error.message);
      return [];
    }
  });
  return { loaded, warnings };
}

export function listGaps(root: string, only?: string): GapList {
  const { loaded, warnings } = loadAll(root, only);
  const all = loaded.flatMap(([file, { items }]) => distinct(items).map((item) => ({ file, item })));
  const uses = new Map<string, number>();
  for (const { item } of all) if (item.open) uses.set(item.gap.id, (uses.get(item.gap.id) ?? 0) + 1);
  const listed = (open: boolean): ListedGap[] =>
    all
      .filter(({ item }) => item.open === open)
      .map(({ file, item }) => ({
        ...item.gap,
        file,
        ref: (uses.get(item.gap.id) ?? 0) > 1 ? fullRef(file, item) : item.gap.id,
      }));
  const files = loaded.map(([file, { finalized }]) => ({
    file,
    status: finalized ? ('finalized' as const) : ('in-progress' as const),
  }));
  return { files, open: listed(true), resolved: listed(false), warnings };
}

/** The open gaps of every release. A project that keeps no file has none. */
export const openGaps = (root: string): ListedGap[] => listGaps(root).open;

function fileInProgress(root: string): string | undefined {
  const files = gapsFiles(root);
  const newest = files.findLast(isVersioned);
  const candidates = files.filter((file) => file === newest || !isVersioned(file));
  return candidates.find((file) => !load(root, file).finalized);
}

/** The file that takes new gaps: the newest one, or the next release's once that is finalized. */
export const currentGapsFile = (root: string): string => fileInProgress(root) ?? nextGapsFile(root, gapsFiles(root));

/** Files the gaps and returns their ids. One that is open already, word for word, keeps the id that it has. */
export function addGaps(root: string, file: string, gaps: NewGap[]): Promise<string[]> {
  const target = path.resolve(root, file);
  return withRecordLock(root, () => {
    const others = gapsFiles(root).filter((other) => other !== repoPath(root, file));
    const elsewhere = others.map((other) => fs.readFileSync(path.join(root, other), 'latin1').replaceAll('\0', ''));
    const ids: string[] = [];
    const addAll = (first: string): string =>
      gaps.reduce((text, gap) => {
        const document = readGaps(text, file);
        if (document.finalized)
          throw badInput(`${file} is finalized, and takes no new gaps.`, 'Name the next release with --release.');
        const added = withGap(document, file, gap, elsewhere);
        ids.push(added.id);
        return added.text;
      }, first);
    if (fs.existsSync(target)) rewrite(target, (text) => keepAligned(text, addAll(text)));
    else writeFile(target, keepAligned('', addAll(emptyGapsFile(releaseOf(target)))));
    return ids;
  });
}

function findOpen(documents: [string, GapsDocument][], ref: string): { file: string; item: Item } {
  const open = documents.flatMap(([file, { items }]) =>
    distinct(items).flatMap((item) => (item.open ? [{ file, item }] : [])),
  );
  const wanted = ref.toLowerCase();
  const found = open.filter(({ file, item }) =>
    [item.gap.id, fullRef(file, item)].some((name) => name.toLowerCase() === wanted),
  );
  const [first] = found;
  if (!first) throw badInput(`No open gap is called ${ref}.`, 'elves gaps list');
  if (found.length === 1) return first;
  const choices = listSome(
    found.map(({ file, item }) => fullRef(file, item)),
    6,
  );
  throw badInput(`More than one open gap is called ${ref}.`, `Name one of ${choices}, or give --file.`);
}

/** Resolves all of the gaps or none, and returns the files that changed. */
export function resolveGaps(
  root: string,
  refs: string[],
  how: { where: string; note?: string; file?: string },
): Promise<string[]> {
  return withRecordLock(root, () => {
    const documents = new Map(loadAll(root, how.file).loaded);
    const changed = new Map<string, string>();
    for (const ref of new Set(refs)) {
      const { file, item } = findOpen([...documents], ref);
      const text = withResolved(documents.get(file) as GapsDocument, file, item, how.where, how.note);
      documents.set(file, readGaps(text, file));
      changed.set(file, text);
    }
    for (const [file, text] of changed) rewrite(path.resolve(root, file), (before) => keepAligned(before, text));
    return [...changed.keys()];
  });
}

/** Marks gaps as taken up by a plan, and returns the files that changed. */
export const transferGaps = (root: string, refs: string[], planPath: string): Promise<string[]> =>
  resolveGaps(root, refs, { where: `Transferred to ${repoPath(root, planPath)}` });

/** Finalizes the file, by default the one that takes new gaps, and returns its path. */
export function finalizeGaps(root: string, given: string | undefined): Promise<string> {
  return withRecordLock(root, () => {
    const file = given ?? fileInProgress(root) ?? gapsFiles(root).at(-1);
    if (!file) throw badInput('This project keeps no known-gaps file.', 'elves gaps add KIND TITLE --reason WHY');
    rewrite(path.resolve(root, file), (text) => withFinalized(readGaps(text, file), file));
    return file;
  });
}
