// Which merges on the run's branch brought in other people's work. Anything else that was merged is the run's own.
import type { Batch } from '../../schemas/batch';
import type { Session } from '../../schemas/session';
import { isAncestor, tryGit } from '../../system/git';
import { findOwnSpans, type Span } from '../../system/revert';
import { MERGE_TRAILER } from '../session/commit-format';

const laneTips = (batches: Batch[]): string[] => batches.flatMap(({ lane }) => lane?.proof?.commit ?? []);

/** Merges of the default branch, or of what was pushed to the run's: by Elves, or under git's own subject for a pull. */
export function findForeignMerges(
  root: string,
  session: Session,
  from: string,
  to: string,
): { commit: string; ours: string; theirs: string }[] {
  if (from === to) return [];
  const { remote, branch, default_branch: trunk } = session;
  const format = `--format=%H %P%x00%(trailers:key=${MERGE_TRAILER},valueonly,separator=)%x00%s`;
  const merges = (tryGit(root, ['log', '--first-parent', '--merges', format, `${from}..${to}`]) ?? '').split('\n');
  const isOnTrunk = (commit: string): boolean =>
    [`refs/remotes/${remote}/${trunk}`, `refs/heads/${trunk}`].some((ref) => isAncestor(root, commit, ref));
  return merges.flatMap((line) => {
    const [parents = '', trailer, subject = ''] = line.split('\0');
    const [commit = '', ours, theirs] = parents.split(' ');
    if (!ours || !theirs || laneTips(session.batches).includes(theirs)) return [];
    const isPull = [`branch '${branch}' of `, `branch '${remote}/${branch}'`].some((words) => subject.includes(words));
    return trailer || isPull || isOnTrunk(theirs) ? { commit, ours, theirs } : [];
  });
}

/** The stretches of the branch, up to `to`, that are a batch's own work. The `spared` commits are not. */
export function findBatchSpans(
  root: string,
  session: Session,
  batch: Batch,
  to: string,
  spared: string[] = [],
): Span[] {
  if (!batch.start) return [];
  const foreign = findForeignMerges(root, session, batch.start.commit, to).map(({ theirs }) => theirs);
  const siblings = laneTips(session.batches.filter(({ id }) => id !== batch.id));
  return findOwnSpans(root, batch.start.commit, to, [...foreign, ...siblings, ...spared]);
}
