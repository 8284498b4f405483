// The run's branch, which is never the default one.

import { SECOND } from '../../system/clock';
import { badInput, outsideFailure } from '../../system/errors';
import { findDefaultBranch, git, resolveCommit, slowGit, tryGit } from '../../system/git';
import { checkedOutBranch } from '../../system/worktree';
import { archivedRuns } from '../session/archive';
import { waitForIndex } from './commit-files';

export interface Place {
  root: string;
  remote?: string;
  defaultBranch: string;
}

export const branchExists = ({ root, remote }: Omit<Place, 'defaultBranch'>, name: string): boolean =>
  [`refs/heads/${name}`, `refs/remotes/${remote}/${name}`].some((ref) => resolveCommit(root, ref));

/** Git's own default branch, and the usual names for one, are spared too where a setting names another.
 * On a Mac, refs/heads/Main is the same file as refs/heads/main. */
export const isDefaultBranch = (place: Place, name: string): boolean =>
  [place.defaultBranch, 'main', 'master', 'trunk', findDefaultBranch(place.root, place.remote)].some(
    (trunk) => trunk.toLowerCase() === name.toLowerCase(),
  );

/** The branch that was asked for, the one that is checked out, or a new one named after the plan. */
export function chooseBranch(place: Place, asked: string | undefined, name: string): string {
  if (asked !== undefined) {
    const isValid =
      !/^(-|@|HEAD$|refs\/)/.test(asked) &&
      tryGit(place.root, ['check-ref-format', `refs/heads/${asked}`]) !== undefined;
    if (!isValid) throw badInput(`"${asked}" is not a valid name for a branch.`, 'For example: --branch feat/payments');
    if (isDefaultBranch(place, asked))
      throw badInput(`${asked} is the default branch, which Elves never commits to.`, 'Name another with --branch.');
    return asked;
  }
  const current = checkedOutBranch(place.root);
  if (current && !isDefaultBranch(place, current)) return current;
  return nameNewBranch(place, name);
}

/** A name that no branch has, in any letter case, and no earlier run has had. */
export function nameNewBranch({ root, remote }: Place, name: string): string {
  const refs = git(root, ['for-each-ref', '--format=%(refname)', 'refs/heads', `refs/remotes/${remote}`]).split('\n');
  const branches = refs.map((ref) => ref.replace(`refs/remotes/${remote}/`, '').replace('refs/heads/', ''));
  const taken = new Set(
    [...branches, ...archivedRuns(root).map(({ branch }) => branch)].map((one) => one.toLowerCase()),
  );
  const stem = taken.has('elves') ? `elves-${name}` : `elves/${name}`;
  for (let n = 1; ; n++) {
    const branch = n === 1 ? stem : `${stem}-${n}`;
    if (!taken.has(branch.toLowerCase())) return branch;
  }
}

export async function switchTo(place: Omit<Place, 'defaultBranch'>, name: string, from = 'HEAD'): Promise<void> {
  if (checkedOutBranch(place.root) === name) return;
  await waitForIndex(place.root);
  const start = resolveCommit(place.root, `refs/remotes/${place.remote}/${name}`) ?? from;
  const target = resolveCommit(place.root, `refs/heads/${name}`) ? [name] : ['--no-track', '--create', name, start];
  const { code, stderr } = await slowGit(place.root, ['switch', '--quiet', ...target]);
  if (code !== 0 && checkedOutBranch(place.root) !== name)
    throw outsideFailure(`git could not switch to ${name}: ${stderr.trim()}`);
}

/** A clone knows the remote's default branch; a repository that only gained the remote has to ask. */
export async function askDefaultBranch(root: string, remote: string | undefined): Promise<string> {
  if (!remote || resolveCommit(root, `refs/remotes/${remote}/HEAD`)) return findDefaultBranch(root, remote);
  const { stdout } = await slowGit(root, ['ls-remote', '--symref', '--', remote, 'HEAD'], { timeoutMs: 15 * SECOND });
  return /^ref: refs\/heads\/(\S+)\tHEAD/.exec(stdout.toString())?.[1] ?? findDefaultBranch(root, remote);
}
