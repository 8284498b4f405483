// Finding the run that is to be revised, and the reasons for leaving it closed.
import type { Session } from '../../schemas/session';
import { badInput, refusal } from '../../system/errors';
import { git, isAncestor, resolveCommit } from '../../system/git';
import { listSome } from '../../system/strings';
import { checkedOutBranch, readWorktreeStatus } from '../../system/worktree';
import { fetchFinishedRun, fetchRun } from '../lifecycle/fetch-run';
import type { Morning } from '../publish/pull-request/morning';
import { inspectSession, openRun, type Run, runOf } from '../session/store';

/** A finished run is not put in place yet, so that a refusal leaves it finished. Another clone may have reopened it. */
export async function findRunToRevise(root: string, branch?: string): Promise<{ run: Run; isInPlace: boolean }> {
  const isHere = (): boolean =>
    inspectSession(root) !== undefined && [undefined, checkedOutBranch(root)].includes(branch);
  const finished = isHere() ? undefined : await fetchFinishedRun(root, branch);
  if (!finished?.no_push) await fetchRun(root);
  if (isHere()) return { run: await openRun(root), isInPlace: true };
  if (finished) return { run: await runOf(root, finished), isInPlace: false };
  throw badInput(
    `There is no finished run ${branch ? `on ${branch}` : 'here'} to revise.`,
    'Name its branch with `elves revise --branch NAME`, or take up an unfinished one with `elves resume`.',
  );
}

function isMerged(root: string, { remote, default_branch: trunk, base_commit: base, no_commit }: Session): boolean {
  const hasCommits = !no_commit && git(root, ['rev-parse', 'HEAD']) !== base;
  const refs = [`refs/remotes/${remote}/${trunk}`, `refs/heads/${trunk}`];
  return hasCommits && refs.some((ref) => resolveCommit(root, ref) && isAncestor(root, 'HEAD', ref));
}

export function requireRevisable({ root, session }: Run, morning: Morning | undefined): void {
  const refuse = (id: 'state' | 'commit', message: string, fix: string): never => {
    throw refusal('The run was not reopened', [{ id, message, fix }]);
  };
  if (morning?.state === 'merged' || isMerged(root, session))
    refuse('state', `${session.branch} has been merged`, 'put what is left in a new plan, then: elves start PLAN');
  if (morning?.state === 'closed')
    refuse(
      'state',
      `pull request #${morning.number} is closed`,
      'reopen it, or go on without it: elves revise --local',
    );
  const { changed, untracked } = readWorktreeStatus(root);
  const edited = changed.filter((file) => !untracked.includes(file) && !session.plan_files.includes(file));
  if (edited.length > 0 && !session.no_commit)
    refuse('commit', `you have uncommitted changes in ${listSome(edited)}`, 'commit or stash them, and call again');
}
