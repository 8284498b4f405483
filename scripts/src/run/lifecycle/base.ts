// The default branch moves on while a run is at work. A conflict with it is merged in, never rebased.
import type { Base } from '../../schemas/revision';
import { git, resolveCommit, slowGit, splitNul, tryGit } from '../../system/git';
import { revertedTree } from '../../system/revert';
import { isMerging } from '../../system/worktree';
import { abandonMerge, keepWork } from '../batch/undo';
import { makeWayForMerge, NETWORK } from '../publish/push';
import { addEvent } from '../session/events';
import { type Run, updateSession } from '../session/store';

async function findConflicts(root: string, fork: string, theirs: string): Promise<string[]> {
  const args = ['merge-tree', '--write-tree', '--name-only', '--no-messages', '-z', 'HEAD', theirs];
  const { code, stdout } = await slowGit(root, args);
  if (code === 0 || code === 1) return splitNul(stdout.toString()).slice(1);
  // Git before 2.38 cannot merge apart from the working files. This follows no renames, so it may find too many.
  return revertedTree(root, git(root, ['rev-parse', 'HEAD']), [[theirs, fork]], []).conflicts;
}

async function inspectBase({ root, session }: Run): Promise<Base | undefined> {
  const { default_branch: branch } = session;
  const remote = session.no_push ? null : session.remote;
  const tracking = `refs/remotes/${remote}/${branch}`;
  const fetch = ['fetch', '--quiet', '--no-tags', '--', remote ?? '', `+refs/heads/${branch}:${tracking}`];
  const isFetched = !remote || (await slowGit(root, fetch, NETWORK)).code === 0;
  const tracked = remote && resolveCommit(root, tracking);
  const commit = tracked || resolveCommit(root, `refs/heads/${branch}`);
  const fork = commit && tryGit(root, ['merge-base', 'HEAD', commit]);
  if (!commit || !fork) return undefined;
  const hasMoved = fork !== commit;
  return {
    name: tracked ? `${remote}/${branch}` : branch,
    commit,
    is_fetched: isFetched,
    new_commits: hasMoved ? Number(git(root, ['rev-list', '--count', `HEAD..${commit}`])) : 0,
    conflicts: hasMoved ? await findConflicts(root, fork, commit) : [],
    merge_begun: session.base?.commit === commit ? session.base.merge_begun : undefined,
  };
}

/** Fetches the default branch, and records how the run's stands to it. */
export async function recordBase(run: Run): Promise<void> {
  if (run.session.no_commit || isMerging(run.root)) return;
  const base = await inspectBase(run);
  await updateSession(run, (session) => {
    session.base = base;
  });
}

/** Hands a conflict to the agent, once: a merge that it has given up is left for the person. */
export async function beginBaseMerge(run: Run, progress: string): Promise<boolean> {
  const { base } = run.session;
  if (!base || base.conflicts.length === 0 || base.merge_begun || isMerging(run.root)) return false;
  await makeWayForMerge(run, base.commit, progress);
  await slowGit(run.root, ['merge', '--no-ff', '--no-commit', '--no-autostash', base.commit], NETWORK);
  await updateSession(run, (session) => {
    session.base = { ...base, merge_begun: true };
  });
  return isMerging(run.root);
}

/** A run may end with the conflict unresolved. Its headline then says so. */
export async function abandonBaseMerge(run: Run): Promise<void> {
  const { base } = run.session;
  if (!base || !isMerging(run.root) || resolveCommit(run.root, 'MERGE_HEAD') !== base.commit) return;
  const ref = keepWork(run, 'merge');
  await abandonMerge(run);
  await updateSession(run, (session) =>
    addEvent(session, 'rollback', `The merge of ${base.name} was not finished; the files as they stood are on ${ref}`),
  );
}
