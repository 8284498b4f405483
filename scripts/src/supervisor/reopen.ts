import { hasOpenRun, repairSession } from '../run/lifecycle/session-tools';
import { switchTo } from '../run/publish/branch';
import { inspectSession, lastGoodSession, openRun, type Run } from '../run/session/store';
import { checkedOutBranch } from '../system/worktree';
import type { Night } from './night';

/** The run as it is on disk, whatever an agent did to the session or the checkout. Undefined once it has finished. */
export async function reopen({ home }: Night, root: string): Promise<Run | undefined> {
  const here = inspectSession(home);
  const branch = (here?.kind === 'sound' ? here.session : lastGoodSession(home))?.branch;
  if (branch && branch !== checkedOutBranch(home)) await switchTo({ root: home }, branch);
  const found = inspectSession(home);
  if (!found && !hasOpenRun(home)) return undefined;
  if (found?.kind !== 'sound') await repairSession(home);
  return openRun(root);
}
