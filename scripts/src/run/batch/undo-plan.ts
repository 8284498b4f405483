// What undoing some batches would take and leave. It changes nothing.
import type { Batch } from '../../schemas/batch';
import { revertedTree, type Span } from '../../system/revert';
import { isSecretFile } from '../../system/secrets';
import { listSome, shorten } from '../../system/strings';
import { readWorktreeStatus, snapshot } from '../../system/worktree';
import { findBatchSpans, findForeignMerges } from '../requirements/merges';
import { bookkeepingOf, listForeignFiles } from '../session/bookkeeping';
import type { Run } from '../session/store';
import { listCommitOwners, type OwnedCommit } from '../work/commit-owners';

const FILES_NAMED = 25;

/** A file such as .env may be the only copy, and could not be pushed with the kept work, so it stays where it is. */
const listNewSecretFiles = (root: string): string[] => readWorktreeStatus(root).untracked.filter(isSecretFile);

export const listSpareFiles = ({ root, session }: Run): string[] => [
  ...Object.keys(bookkeepingOf(root, session)),
  ...listNewSecretFiles(root),
];

export function readWorkingFiles(run: Run): { head: string; tree: string; changed: string[] } {
  const { head = 'HEAD', changed, disowned, untracked } = readWorktreeStatus(run.root);
  const aside = new Set([...listForeignFiles(run.root, run.session), ...untracked.filter(isSecretFile)]);
  const own = [...changed, ...disowned].filter((file) => !aside.has(file));
  const staged = changed.filter((file) => aside.has(file) && !untracked.includes(file));
  return { head, tree: snapshot(run.root, own, staged), changed: own };
}

function findSpans(
  { root, session }: Run,
  batch: Batch,
  now: { head: string; tree: string },
  spared: OwnedCommit[],
): Span[] {
  if (!batch.start) return [];
  if (session.no_commit) return [[batch.start.content, batch.proof?.content ?? now.tree]];
  return findBatchSpans(
    root,
    session,
    batch,
    batch.commit ?? now.head,
    spared.map(({ commit }) => commit),
  );
}

/** The files in which undoing these batches, newest first, would conflict with later work. */
export function findUndoConflicts(run: Run, batches: Batch[]): string[] {
  return planUndo(run, batches).conflicts;
}

interface Undo extends ReturnType<typeof revertedTree> {
  now: ReturnType<typeof readWorkingFiles>;
  /** Commits of the same stretch that were not made by the run: those that stay, and those that go with its work. */
  spared: OwnedCommit[];
  taken: OwnedCommit[];
}

function listOutsideCommits({ root, session }: Run, batch: Batch, head: string): OwnedCommit[] {
  if (!batch.start || session.no_commit) return [];
  const range = [batch.start.commit, batch.commit ?? head] as const;
  const merged = findForeignMerges(root, session, ...range).map(({ commit }) => commit);
  return listCommitOwners(root, session, ...range).filter(
    ({ commit, owner }) => owner !== 'run' && !merged.includes(commit),
  );
}

/** A commit of unknown making stays, unless it changes the batch's own lines and so cannot stand without them. */
export function planUndo(run: Run, batches: Batch[]): Undo {
  const now = readWorkingFiles(run);
  const outside = batches.flatMap((batch) => listOutsideCommits(run, batch, now.head));
  const spareAsFiles = listSpareFiles(run).filter((file) => !Object.hasOwn(run.session.set_aside_edits, file));
  const sparing = (spared: OwnedCommit[]): Undo => {
    const spans = batches.flatMap((batch) => findSpans(run, batch, now, spared));
    const reverted = revertedTree(run.root, run.session.no_commit ? now.tree : now.head, spans, spareAsFiles);
    return { ...reverted, now, spared, taken: outside.filter((one) => !spared.includes(one)) };
  };
  const first = sparing(outside);
  const isWorthRetry = first.conflicts.length > 0 && outside.some(({ owner }) => owner === 'unknown');
  return isWorthRetry ? sparing(outside.filter(({ owner }) => owner === 'person')) : first;
}

const quote = (commits: OwnedCommit[]): string =>
  listSome(
    commits.map(({ commit, subject }) => `${commit.slice(0, 8)} "${shorten(subject, 60)}"`),
    8,
  );

export function describeUndo(
  { spared, taken }: Undo,
  reverted: string[],
  uncommitted: string[],
  ref: string | undefined,
): string[] {
  const parts = [
    reverted.length > 0 && `committed changes to ${listSome(reverted, FILES_NAMED)}`,
    taken.length > 0 && `${quote(taken)}, which Elves did not make`,
    uncommitted.length > 0 && `uncommitted changes to ${listSome(uncommitted, FILES_NAMED)}`,
  ].filter(Boolean);
  return [
    ...(ref ? [`Taken out, and kept on ${ref}: ${parts.join('; ')}`] : []),
    ...(spared.length > 0 ? [`Left on the branch, as the run did not make it: ${quote(spared)}`] : []),
  ];
}
