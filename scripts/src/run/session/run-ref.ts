// Where a run's records are: a ref of their own, each commit of which holds the run's files at their usual paths.
import type { Session } from '../../schemas/session';
import { SECOND } from '../../system/clock';
import { git, readBlobs, tryGit } from '../../system/git';
import { SESSION_FILE } from '../../system/layout';
import { checkedOutBranch } from '../../system/worktree';
import { soundSession } from './session-file';

const RUNS = 'refs/elves/runs/';
/** What the remote was last seen to hold, as refs/remotes/ is for branches. */
const FETCHED = 'refs/elves/fetched/';
const MAX_RUNS_READ = 200;

type Named = Pick<Session, 'session_id'>;

export const runRef = ({ session_id: id }: Named): string => RUNS + id;
export const fetchedRef = ({ session_id: id }: Named): string => FETCHED + id;
export const keptRefPrefix = ({ session_id: id }: Named): string => `refs/elves/${id}/`;

export interface RunRecord {
  commit: string;
  session: Session;
}

export function readRecord(root: string, commit: string | undefined): RunRecord | undefined {
  const session = commit ? soundSession(tryGit(root, ['cat-file', 'blob', `${commit}:${SESSION_FILE}`])) : undefined;
  return commit && session ? { commit, session } : undefined;
}

/** Of each run, the copy that was written last. The order of first appearance is kept. */
export function keepLatest<T extends { session: Session }>(copies: T[]): T[] {
  const latest = new Map<string, T>();
  for (const copy of copies) {
    const { session_id: id, revision } = copy.session;
    if (revision > (latest.get(id)?.session.revision ?? -1)) latest.set(id, copy);
  }
  return [...latest.values()];
}

/** The runs on this clone's refs, its own and fetched ones, newest first. */
export function listRecords(root: string): RunRecord[] {
  const flags = ['--sort=-committerdate', `--count=${MAX_RUNS_READ}`, '--format=%(objectname)'];
  const commits = [...new Set(git(root, ['for-each-ref', ...flags, RUNS, FETCHED]).split('\n'))].filter(Boolean);
  const texts = readBlobs(
    root,
    commits.map((commit) => `${commit}:${SESSION_FILE}`),
  );
  const records = commits.flatMap((commit, i) => {
    const session = soundSession(texts[i]?.toString());
    return session ? { commit, session } : [];
  });
  return keepLatest(records).sort((a, b) => b.session.started_at.localeCompare(a.session.started_at));
}

/** The last run of the checked-out branch, as this clone's refs have it, where that is unfinished. */
export function findOpenRecord(root: string): RunRecord | undefined {
  const record = listRecords(root).find(({ session }) => session.branch === checkedOutBranch(root));
  return record?.session.state === 'finished' ? undefined : record;
}

/** Whether the remote answered. Only the copies of its refs move, never this clone's own. */
export function fetchRecords(root: string, remote: string, run?: Named): boolean {
  const id = run?.session_id ?? '';
  // A pattern, since git fails a whole fetch over one named ref that the remote lacks.
  const refspecs = [
    `+${RUNS}${id}*:${FETCHED}${id}*`,
    ...(run ? [`${keptRefPrefix(run)}*:${keptRefPrefix(run)}*`] : []),
  ];
  const args = ['fetch', '--quiet', '--no-tags', '--no-prune', '--no-recurse-submodules', '--', remote, ...refspecs];
  return tryGit(root, args, { timeoutMs: (run ? 120 : 20) * SECOND }) !== undefined;
}
