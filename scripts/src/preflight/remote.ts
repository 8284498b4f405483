import { SECOND } from '../system/clock';
import { slowGit, tryGit } from '../system/git';
import type { ProgramResult } from '../system/process';
import { redact } from '../system/redact';
import { count, oneLine, shorten } from '../system/strings';
import { type Check, fail, pass, warn } from './check';

const LIMIT = { timeoutMs: 30 * SECOND };
const USER_INFO = /(?<=https?:\/\/)[^\s/]{1,1000}@/g;

/** A token of any shape can stand where an address has its user, so the whole of that part goes. */
const withoutCredentials = (text: string): string => redact(text.replace(USER_INFO, ''));

const reasonOf = ({ timedOut, stderr }: ProgramResult): string =>
  timedOut ? 'no answer in time' : shorten(oneLine(withoutCredentials(stderr).split('\n')[0] ?? ''), 200);

/** A dry run signs in to the remote as a push does, and sends nothing. */
export async function pushCheck(root: string, remote: string | undefined, local: boolean): Promise<Check> {
  if (!remote) {
    const fix = 'For a copy elsewhere and a pull request: git remote add origin ADDRESS';
    return warn('remote', 'There is no remote, so the work stays on this machine', fix);
  }
  const address = withoutCredentials(tryGit(root, ['config', `remote.${remote}.url`]) ?? '');
  const probe = `HEAD:refs/heads/elves-preflight-${process.pid}`;
  const result = await slowGit(root, ['push', '--dry-run', '--no-verify', '--quiet', remote, probe], LIMIT);
  if (result.code === 0) return pass('push-access', `Can push to ${remote} (${address})`);
  const message = `Cannot push to ${remote} (${address}): ${reasonOf(result)}`;
  const fix = `Make git push ${remote} work without a prompt (ssh-add, or gh auth setup-git)`;
  return local ? warn('push-access', message, fix) : fail('push-access', message, `${fix}, or run with --local`);
}

export async function distanceCheck(root: string, remote: string | undefined, base: string): Promise<Check[]> {
  const tip = remote ? `refs/remotes/${remote}/${base}` : `refs/heads/${base}`;
  const name = remote ? `${remote}/${base}` : base;
  if (remote) await slowGit(root, ['fetch', '--quiet', '--no-tags', remote, `+refs/heads/${base}:${tip}`], LIMIT);
  const behind = tryGit(root, ['rev-list', '--count', `HEAD..${tip}`]);
  if (behind === undefined) return [];
  if (behind === '0') return [pass('up-to-date', `Up to date with ${name}`)];
  return [warn('up-to-date', `${count(Number(behind), 'commit')} behind ${name}`, `git merge ${name}`)];
}
