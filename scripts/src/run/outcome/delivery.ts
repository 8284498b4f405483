// What has become of a run's branch. The session cannot know: it is sealed before the last push.
import type { Session } from '../../schemas/session';
import { diffPaths, git, isAncestor, resolveCommit, tryGit } from '../../system/git';
import { SESSION_FILE } from '../../system/layout';
import { bookkeepingOf, hasObject } from '../session/bookkeeping';

export interface Delivery {
  /** The branch has been deleted, here or from the remote, or what was proved is no longer in this clone. */
  isGone: boolean;
  isUnpushed: boolean;
  /** The files of the product in which the branch's tip differs from what was last proved. */
  changedSinceProof: string[];
}

/** With bookkeeping on the branch, `finish` commits the run's records after the last proof, and then removes the session. */
function findLastOwnCommit(root: string, proved: string, tip: string): string {
  const removals = ['log', '--first-parent', '--format=%H', '--diff-filter=D', `${proved}..${tip}`, '--', SESSION_FILE];
  return git(root, removals).split('\n').at(-1) || proved;
}

/** Undefined until the run has ended, since until then the branch is meant to move. */
export function inspectDelivery(root: string, session: Session): Delivery | undefined {
  if (!session.outcome || session.no_commit) return undefined;
  const { branch, remote, proved, closing_commit: closing } = session;
  const local = resolveCommit(root, `refs/heads/${branch}`);
  const pushed = remote ? resolveCommit(root, `refs/remotes/${remote}/${branch}`) : undefined;
  const holdsAll = pushed !== undefined && (!local || local === pushed || isAncestor(root, local, pushed));
  const tip = holdsAll ? pushed : local;
  const isDeleted =
    remote !== null && !pushed && tryGit(root, ['config', `branch.${branch}.merge`]) === `refs/heads/${branch}`;
  if (!tip || isDeleted || !hasObject(root, proved.commit))
    return { isGone: true, isUnpushed: false, changedSinceProof: [] };
  const changed = diffPaths(
    root,
    closing && hasObject(root, closing) ? closing : findLastOwnCommit(root, proved.commit, tip),
    tip,
  );
  const bookkeeping = bookkeepingOf(root, session);
  return {
    isGone: false,
    isUnpushed: remote !== null && !holdsAll,
    changedSinceProof: changed.filter((file) => !Object.hasOwn(bookkeeping, file)),
  };
}
