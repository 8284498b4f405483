// Bringing a run into this worktree from the refs: an unfinished one to resume, or a finished one to reopen.
import fs from 'node:fs';
import path from 'node:path';
import type { Session } from '../../schemas/session';
import { MINUTE } from '../../system/clock';
import { badInput } from '../../system/errors';
import { git, isAncestor, pushRemote, readBlobs, resolveCommit, slowGit, tryGit } from '../../system/git';
import { SESSION_FILE, statePath } from '../../system/layout';
import { listSome } from '../../system/strings';
import { writeFile } from '../../system/text';
import { checkedOutBranch } from '../../system/worktree';
import { branchExists, switchTo } from '../publish/branch';
import { NETWORK } from '../publish/push';
import { recordRun, restoreRun } from '../publish/records';
import { archivedRuns, findRecordInHistory } from '../session/archive';
import { LANE_BRANCHES } from '../session/lane-stage';
import { removeHiddenFiles } from '../session/own-files';
import { fetchRecords, findOpenRecord, listRecords, type RunRecord, runRef } from '../session/run-ref';
import { inspectSession, LAST_GOOD, type Run, runOf, sessionOnDisk } from '../session/store';

/** A worktree holds the files of one run. Another branch's go to their ref, from which `resume` brings them back. */
export function parkOtherRun(home: string): void {
  const session = sessionOnDisk(home);
  if (!session || session.branch === checkedOutBranch(home)) return;
  if (session.bookkeeping === 'ref') {
    if (fs.existsSync(path.join(home, SESSION_FILE))) recordRun({ home, session }, 'Make way for another run');
    removeHiddenFiles(home, session);
  }
  fs.rmSync(statePath(home, LAST_GOOD), { force: true });
}

async function fetchEverything(root: string): Promise<string | undefined> {
  const remote = pushRemote(root);
  if (!remote) return undefined;
  await slowGit(root, ['fetch', '--quiet', '--', remote, `+refs/heads/*:refs/remotes/${remote}/*`], NETWORK);
  fetchRecords(root, remote);
  return remote;
}

/** The last run of each branch, where it is unfinished. */
export const listOpenRecords = (root: string): RunRecord[] =>
  listRecords(root)
    .filter(({ session }, i, all) => all.findIndex((other) => other.session.branch === session.branch) === i)
    .filter(({ session }) => session.state !== 'finished');

function listBranchesWithSession(root: string, remote: string | undefined): string[] {
  const refs = git(root, ['for-each-ref', '--format=%(refname)', 'refs/heads', `refs/remotes/${remote}`])
    .split('\n')
    .filter((ref) => ref && !ref.endsWith('/HEAD') && !ref.includes(`/${LANE_BRANCHES}`));
  const sessions = readBlobs(
    root,
    refs.map((ref) => `${ref}:${SESSION_FILE}`),
  );
  return refs
    .filter((_ref, i) => sessions[i])
    .map((ref) => ref.replace(`refs/remotes/${remote}/`, '').replace('refs/heads/', ''));
}

function findBranchWithRun(root: string, remote: string | undefined): string {
  const recorded = listOpenRecords(root).map(({ session }) => session.branch);
  const last = sessionOnDisk(root)?.branch;
  const names = [...new Set([...listBranchesWithSession(root, remote), ...recorded, ...(last ? [last] : [])])].filter(
    (name) => branchExists({ root, remote }, name),
  );
  const name = [checkedOutBranch(root), last].find((other) => other && names.includes(other));
  if (name ?? names.length === 1) return name ?? names[0] ?? '';
  if (names.length === 0) throw badInput('There is no run to resume, on any branch.', 'elves start PLAN');
  throw badInput(`Several branches have a run: ${listSome(names, 10)}.`, 'elves resume --branch NAME');
}

/** Proof is measured from the run's own commits, which a shallow clone lacks. */
export async function deepen(root: string, { base_commit: base, branch }: Session, remote: string): Promise<void> {
  if (!resolveCommit(root, base))
    await slowGit(root, ['fetch', '--quiet', '--unshallow', '--', remote, `refs/heads/${branch}`], {
      timeoutMs: 10 * MINUTE,
    });
}

/** Whether the branch moved. Git refuses where that would overwrite a change here; the next push then merges. */
export async function fastForward(root: string, remote: string | null | undefined): Promise<boolean> {
  const theirs = resolveCommit(root, `refs/remotes/${remote}/${checkedOutBranch(root)}`);
  if (!theirs || isAncestor(root, theirs, 'HEAD') || !isAncestor(root, 'HEAD', theirs)) return false;
  return (await slowGit(root, ['merge', '--ff-only', '--quiet', '--no-autostash', theirs])).code === 0;
}

async function fetchPartsOf(root: string, session: Session, remote: string | undefined): Promise<void> {
  if (!remote || session.no_push) return;
  await deepen(root, session, remote);
  fetchRecords(root, remote, session);
}

function restoreRecord(root: string, record: RunRecord): Session {
  parkOtherRun(root);
  const ref = runRef(record.session);
  const ours = resolveCommit(root, ref);
  if (ours && isAncestor(root, ours, record.commit)) git(root, ['update-ref', ref, record.commit, ours]);
  return restoreRun(root, record);
}

async function restoreOpenRun(root: string, remote: string | undefined): Promise<void> {
  if (inspectSession(root)) return;
  const record = findOpenRecord(root);
  if (!record) return;
  await fetchPartsOf(root, record.session, remote);
  await fastForward(root, remote);
  restoreRecord(root, record);
}

/** Puts the unfinished run of the checked-out branch in place, if it has one. It changes nothing about the run. */
export async function fetchRun(root: string): Promise<void> {
  if (!inspectSession(root)) await restoreOpenRun(root, await fetchEverything(root));
}

/** The same for the branch that was asked for, or the one branch with a run, which it checks out. */
export async function findAndFetchRun(root: string, asked: string | undefined): Promise<void> {
  if (asked === undefined && inspectSession(root)) return;
  const remote = sessionOnDisk(root)?.no_push ? undefined : await fetchEverything(root);
  if (asked !== undefined && !branchExists({ root, remote }, asked)) throw badInput(`There is no branch "${asked}".`);
  await switchTo({ root, remote }, asked ?? findBranchWithRun(root, remote));
  await restoreOpenRun(root, remote);
}

/**
 * The finished run of a branch, with that branch checked out and up to date, and its kept work fetched. Unless one is
 * named, that is the checked-out branch, or else that of the run which ended last.
 */
export async function fetchFinishedRun(root: string, asked?: string): Promise<Session | undefined> {
  const pick = (name: string | undefined): Session | undefined =>
    archivedRuns(root).find(({ branch }) => branch === name);
  const remote = pick(asked ?? checkedOutBranch(root))?.no_push ? undefined : await fetchEverything(root);
  const place = { root, remote };
  if (asked !== undefined && !branchExists(place, asked)) throw badInput(`There is no branch "${asked}".`);
  const findHere = (): Session | undefined => {
    const branch = checkedOutBranch(root);
    const copies = [pick(branch), findRecordInHistory(root)?.session].flatMap((one) =>
      one && one.branch === branch ? one : [],
    );
    return copies.sort((a, b) => String(b.ended_at).localeCompare(String(a.ended_at)))[0];
  };
  const branch = asked ?? (findHere() ?? archivedRuns(root).find((run) => branchExists(place, run.branch)))?.branch;
  if (!branch) return undefined;
  await switchTo(place, branch);
  await fastForward(root, remote);
  const session = inspectSession(root) ? undefined : findHere();
  if (session) await fetchPartsOf(root, session, remote);
  return session;
}

/** `cleanup.keep_plan: false` had `finish` delete it. */
function restorePlan(root: string, { plan_files: files }: Session): void {
  for (const file of files.filter((name) => !fs.existsSync(path.join(root, name)))) {
    const removal = tryGit(root, ['log', '-1', '--format=%H', '--diff-filter=D', 'HEAD', '--', `:(literal)${file}`]);
    const [bytes] = removal ? readBlobs(root, [`${removal}^:${file}`]) : [];
    if (bytes) writeFile(path.join(root, file), bytes);
  }
}

/** Puts a finished run's files back, as a stopped run. Its `outcome` and `ended_at` are as they were. */
export function restoreFinishedRun(root: string, finished: Session): Promise<Run> {
  const records = [...listRecords(root), findRecordInHistory(root)];
  const record = records.find((one) => one?.session.session_id === finished.session_id);
  const remotes = git(root, ['remote']).split('\n');
  const remote = finished.remote && (remotes.includes(finished.remote) ? finished.remote : (pushRemote(root) ?? null));
  restorePlan(root, finished);
  const session: Session = { ...finished, remote, state: 'stopped' };
  return runOf(root, restoreRecord(root, { commit: record?.commit ?? 'HEAD', session }));
}
