// Finished runs: kept in .elves/runs, and readable in any clone from their ref or from the branch's history.
import fs from 'node:fs';
import type { Session } from '../../schemas/session';
import { findDefaultBranch, pushRemote, resolveCommit, tryGit } from '../../system/git';
import { SESSION_FILE, statePath, writableStatePath } from '../../system/layout';
import { writeJson } from '../../system/text';
import { checkedOutBranch } from '../../system/worktree';
import { fetchRecords, findOpenRecord, keepLatest, listRecords, type RunRecord, readRecord } from './run-ref';
import { sealSession, soundSession } from './session-file';
import { lastGoodSession, readSessionText } from './store';

export const archivePath = (root: string, id: string, name: string): string =>
  writableStatePath(root, 'runs', id, name);

export function archiveSession(root: string, session: Session): void {
  writeJson(archivePath(root, session.session_id, 'session.json'), sealSession({ ...session, state: 'finished' }));
}

/** Every finished run that this clone knows of, newest first. One that has been reopened since is not among them. */
export function archivedRuns(root: string): Session[] {
  const folder = statePath(root, 'runs');
  const ids = fs.existsSync(folder) ? fs.readdirSync(folder) : [];
  const onDisk = ids.flatMap((id) => soundSession(readSessionText(statePath(root, 'runs', id, 'session.json'))) ?? []);
  return keepLatest([...onDisk.map((session) => ({ session })), ...listRecords(root)])
    .flatMap(({ session }) => (session.state === 'finished' ? session : []))
    .sort((a, b) => String(b.ended_at).localeCompare(String(a.ended_at)));
}

/** With bookkeeping on the branch, `finish` commits the session once more before it removes it. */
export function findRecordInHistory(root: string): RunRecord | undefined {
  const flags = ['-1', '--first-parent', '--format=%H', '--diff-filter=D'];
  const removal = tryGit(root, ['log', ...flags, 'HEAD', '--', SESSION_FILE]);
  const record = removal ? readRecord(root, resolveCommit(root, `${removal}^`)) : undefined;
  return record?.session.state === 'finishing'
    ? { ...record, session: { ...record.session, state: 'finished' } }
    : undefined;
}

/** A clone does not bring refs under refs/elves/, so they are asked for where the branch came from the remote. */
function fetchIfOnRemote(root: string, branch: string | undefined): void {
  const remote = pushRemote(root);
  if (remote && resolveCommit(root, `refs/remotes/${remote}/${branch}`) && branch !== findDefaultBranch(root, remote))
    fetchRecords(root, remote);
}

/** The last run of this branch, or else of any. None while a run is under way, here or on another branch. */
export function findLastFinishedRun(root: string): Session | undefined {
  const branch = checkedOutBranch(root);
  const isHere = (session: Session): boolean => session.branch === branch;
  const known = archivedRuns(root);
  if (lastGoodSession(root)) return known.find(isHere);
  if (!known.some(isHere)) fetchIfOnRemote(root, branch);
  const runs = known.some(isHere) ? known : archivedRuns(root);
  const here = runs.find(isHere);
  const open = findOpenRecord(root)?.session;
  if (open && !(here && (here.session_id === open.session_id || here.started_at > open.started_at))) return undefined;
  return here ?? findRecordInHistory(root)?.session ?? runs[0];
}
