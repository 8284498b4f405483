// What changed while gates ran, and how much of it is their own doing.
import fs from 'node:fs';
import path from 'node:path';
import { hashCommitContent, hashWorkingContent } from '../system/content';
import { git, splitNul } from '../system/git';
import type { Job } from './job';
import { MOST_MADE, masksOf, readMade, saveMade } from './made';
import { keepCopies, restoreFiles } from './restore';
import { isToolOutput, isWorthKeeping } from './tool-output';
import type { GateResult } from './types';

const MOST_NAMED = 200;
/** File times come from a coarser clock than ours. */
const CLOCK_SLACK_MS = 20;
const SUBMODULE = '160000';

interface Change {
  file: string;
  blob: string;
  isNew: boolean;
  /** Neither a submodule, nor a file that is partly bookkeeping, which a content id does not hold whole. */
  canRestore: boolean;
}

export interface Aftermath {
  before: string;
  after: string;
  isClean: boolean;
  files: Pick<GateResult, 'changed_files' | 'untracked_files' | 'made_files' | 'restored_files'>;
}

function listChanges(root: string, job: Job): { content: string; changes: Change[] } {
  const content = hashWorkingContent(root, job.bookkeeping);
  const diff = ['diff-tree', '-r', '-z', '--no-renames', job.content, content];
  const fields = content === job.content ? [] : splitNul(git(root, diff));
  const changes = fields.flatMap((field, i) => {
    const [from, to, , blob = '', status] = field.slice(1).split(' ');
    const file = fields[i + 1] ?? '';
    const canRestore = ![from, to].includes(SUBMODULE) && !Object.hasOwn(job.bookkeeping, file);
    return i % 2 === 0 ? { file, blob, isNew: status === 'A', canRestore } : [];
  });
  return { content, changes };
}

const namesOf = (changes: Change[]): string[] => changes.map(({ file }) => file);
const orNone = (files: string[]): string[] | undefined => (files.length > 0 ? files.slice(0, MOST_NAMED) : undefined);
const statOf = (root: string, file: string): fs.Stats | undefined =>
  fs.lstatSync(path.join(root, file), { throwIfNoEntry: false });

/** A folder called `build` or `out` that holds tracked files is the project's source. */
function isSurelyMade(root: string): (file: string) => boolean {
  const sources = new Set(splitNul(git(root, ['ls-files', '-z'])).map((file) => path.posix.dirname(file)));
  return (file) =>
    statOf(root, file)?.isSymbolicLink() ||
    isToolOutput(path.posix.basename(file)) ||
    (isToolOutput(file) && !sources.has(path.posix.dirname(file)));
}

/** Takes files out of this job's content, and, unless they are too many, out of all later content. */
function setAside(root: string, job: Job, files: string[]): boolean {
  const made = readMade(root);
  const all = [...new Set([...made.files, ...files])];
  const fits = all.length <= MOST_MADE;
  if (files.length === 0 || (!fits && !job.isBaseline)) return fits;
  if (fits) saveMade(root, { ...made, files: all, suspects: made.suspects.filter((file) => !files.includes(file)) });
  job.bookkeeping = { ...job.bookkeeping, ...masksOf(files) };
  job.content = hashCommitContent(root, job.content, masksOf(files));
  return fits;
}

/**
 * Learns what the gates write before any work. The person may be editing meanwhile, so what is not plainly a tool's
 * output is put back, and is the gates' own only if `runAgain` changes it again.
 */
export async function learnChanges(
  root: string,
  job: Job,
  runAgain: () => Promise<void>,
): Promise<{ made: string[]; fits: boolean }> {
  const first = listChanges(root, job);
  let own = first.changes.filter(({ canRestore }) => canRestore);
  if (own.length === 0) return { made: [], fits: true };
  const isSure = isSurelyMade(root);
  const doubtful = namesOf(own.filter(({ file, isNew }) => !(isNew && isSure(file))));
  if (doubtful.length > 0) {
    keepCopies(root, job.id, doubtful);
    restoreFiles(root, job.content, doubtful);
    await runAgain();
    const again = listChanges(root, job).changes.filter(({ canRestore }) => canRestore);
    const changedAgain = new Set(namesOf(again));
    restoreFiles(
      root,
      first.content,
      doubtful.filter((file) => !changedAgain.has(file)),
    );
    own = again.filter(({ file, isNew }) => doubtful.includes(file) || (isNew && isSure(file)));
  }
  const known = readMade(root);
  const rewrites = own.filter(({ isNew }) => !isNew).map(({ file, blob }) => [file, blob]);
  saveMade(root, { ...known, rewrites: { ...known.rewrites, ...Object.fromEntries(rewrites) } });
  const made = namesOf(own.filter(({ isNew }) => isNew));
  return { made, fits: setAside(root, job, made) };
}

/** Undoes or sets aside what gates are known to write, and says what else changed. It may move the job's content. */
export function settleChanges(root: string, job: Job, since: number): Aftermath {
  const { suspects, rewrites } = readMade(root);
  const listUntracked = (): Set<string> =>
    new Set(splitNul(git(root, ['ls-files', '-z', '--others', '--exclude-standard'])));
  const again = suspects.filter((file) => (statOf(root, file)?.mtimeMs ?? 0) >= since - CLOCK_SLACK_MS);
  const stillUntracked = again.length > 0 ? listUntracked() : undefined;
  setAside(
    root,
    job,
    again.filter((file) => stillUntracked?.has(file)),
  );

  const before = job.content;
  const { content, changes } = listChanges(root, job);
  if (changes.length === 0) return { before, after: content, isClean: true, files: {} };
  const restored = changes.filter(({ file, blob, canRestore }) => canRestore && rewrites[file] === blob);
  restoreFiles(root, before, namesOf(restored));
  const rest = changes.filter((change) => !restored.includes(change));
  const untracked = listUntracked();
  const fresh = namesOf(
    rest.filter(({ file, isNew, canRestore }) => isNew && canRestore && untracked.has(file) && !isWorthKeeping(file)),
  );
  const sure = fresh.filter(isSurelyMade(root));
  const made = !job.isBaseline && setAside(root, job, sure) ? sure : [];
  const known = readMade(root);
  const doubtful = job.isBaseline ? [] : fresh.filter((file) => !sure.includes(file));
  saveMade(root, { ...known, suspects: [...new Set([...doubtful, ...known.suspects])].slice(0, MOST_MADE) });
  const changed = namesOf(rest).toSorted((a, b) => Number(untracked.has(a)) - Number(untracked.has(b)));
  return {
    before,
    after: hashWorkingContent(root, job.bookkeeping),
    isClean: rest.length === 0,
    files: {
      changed_files: orNone(changed),
      untracked_files: orNone(changed)?.filter((file) => untracked.has(file)),
      made_files: orNone(made),
      restored_files: orNone(namesOf(restored)),
    },
  };
}
