// Which branch a new run takes. A second night is its own, unless the person asks to build on the first.
import fs from 'node:fs';
import path from 'node:path';
import type { Session } from '../../schemas/session';
import { badInput } from '../../system/errors';
import { diffPaths, git, isAncestor, resolveCommit, slowGit, tryGit } from '../../system/git';
import { shellWord } from '../../system/strings';
import { writeFile } from '../../system/text';
import { checkedOutBranch } from '../../system/worktree';
import { branchExists, chooseBranch, isDefaultBranch, nameNewBranch, type Place, switchTo } from '../publish/branch';
import { NETWORK } from '../publish/push';
import { archivedRuns, findRecordInHistory } from '../session/archive';
import { fetchRecords } from '../session/run-ref';
import type { Prepared } from './prepare';

export interface BranchOptions {
  branch?: string;
  /** The run begins on top of the earlier night that is checked out. */
  buildOn?: boolean;
  noPush?: boolean;
}

export interface BranchChoice {
  branch: string;
  /** Where the branch begins, if that is not the commit which is checked out, and why. */
  fresh?: { from: string; why: string };
}

/** The default branch as far as it has come, here or on the remote. */
function findBase({ root, remote, defaultBranch: name }: Place): string | undefined {
  const [local, pushed] = [`refs/heads/${name}`, `refs/remotes/${remote}/${name}`].map((ref) =>
    resolveCommit(root, ref),
  );
  return local && (!pushed || isAncestor(root, pushed, local)) ? local : pushed;
}

/** By a merge commit, a squash or a rebase. A branch with no commit of its own has not been merged: it is new. */
function isMerged(root: string, tip: string, base: string, run: Session | undefined): boolean {
  const fork = tryGit(root, ['merge-base', tip, base]);
  if (!fork) return false;
  if (fork === tip && run) return tip !== run.base_commit;
  if (fork === tip) {
    // A new branch sits on the base's own line; a merged one lies beside it.
    const line = git(root, ['rev-list', '--first-parent', '--parents', `${tip}..${base}`]).split('\n');
    return tip !== base && line.at(-1)?.split(' ')[1] !== tip;
  }
  const own = diffPaths(root, fork, tip);
  if (own.length === 0) return false;
  // The base may have changed the same files again since, so each commit of it that touched one is tried.
  const moments = git(root, [
    'rev-list',
    '-50',
    '--first-parent',
    `${fork}..${base}`,
    '--',
    `:(literal)${own[0]}`,
  ]).split('\n');
  return [base, ...moments.filter(Boolean)].some(
    (moment) => !diffPaths(root, tip, moment).some((file) => own.includes(file)),
  );
}

function listFinishedRuns(root: string): Session[] {
  const [runs, onBranch] = [archivedRuns(root), findRecordInHistory(root)?.session];
  return onBranch && !runs.some(({ session_id: id }) => id === onBranch.session_id) ? [...runs, onBranch] : runs;
}

/** The finished runs whose work is under HEAD and not yet in the base. */
export function findNightsBelow(place: Place): Session[] {
  const { root } = place;
  const base = findBase(place);
  return listFinishedRuns(root).filter((run) => {
    const tip = run.closing_commit ?? run.proved.commit;
    return tip !== run.base_commit && isAncestor(root, tip, 'HEAD') && !(base && isMerged(root, tip, base, run));
  });
}

export async function chooseStartingBranch(prepared: Prepared, options: BranchOptions): Promise<BranchChoice> {
  const { root, remote, defaultBranch, paths } = prepared;
  const branch = chooseBranch(prepared, options.branch, prepared.name);
  const here = checkedOutBranch(root);
  const from = branchExists(prepared, branch) ? branch : here;
  if (!from || isDefaultBranch(prepared, from)) return { branch };
  if (remote && !options.noPush) {
    const refspec = `+refs/heads/${defaultBranch}:refs/remotes/${remote}/${defaultBranch}`;
    await slowGit(root, ['fetch', '--quiet', '--no-tags', '--', remote, refspec], NETWORK);
    fetchRecords(root, remote);
  }
  const base = findBase(prepared);
  const tip = resolveCommit(root, `refs/heads/${from}`) ?? resolveCommit(root, `refs/remotes/${remote}/${from}`);
  const earlier = listFinishedRuns(root).find((run) => run.branch === from);
  if (!base || !tip) return { branch };
  const merged = isMerged(root, tip, base, earlier);
  if (merged && options.branch === from)
    throw badInput(
      `${from} has been merged into ${defaultBranch}, so it is not used again.`,
      'Name a new branch, or leave --branch out.',
    );
  // The ticks of the same plan stand for work that is on this branch alone.
  const buildsOn = options.buildOn || options.branch === from || earlier?.plan_files[0] === paths.plan_files[0];
  if (!merged && (!earlier || buildsOn)) return { branch };
  const why = merged
    ? `${from} has been merged, so this run begins from ${defaultBranch}.`
    : `${from} holds an earlier night, so this run begins from ${defaultBranch}. To add to that one instead: --branch ${shellWord(from)}`;
  return { branch: options.branch ?? nameNewBranch(prepared, prepared.name), fresh: { from: base, why } };
}

/** The plan comes along as it is, although it may have been committed on the branch that is left. */
export async function beginFromBase(prepared: Prepared, branch: string, from: string): Promise<void> {
  const files = prepared.paths.plan_files.map((file) => path.join(prepared.root, file));
  const texts = files.map((file) => fs.readFileSync(file));
  await switchTo(prepared, branch, from);
  for (const [i, file] of files.entries()) writeFile(file, texts[i] ?? '');
}
