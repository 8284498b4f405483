import { reviewEndpoint } from '../review/custom-api';
import type { Settings } from '../schemas/config';
import { messageOf } from '../system/errors';
import { pushRemote } from '../system/git';
import { type Check, pass, warn } from './check';
import { githubCheck } from './github';
import { ignoreCheck } from './ignores';
import { permissionCheck } from './permissions';
import { powerChecks } from './power';
import { distanceCheck, pushCheck } from './remote';
import { identityCheck, operationCheck, signingCheck, treeCheck, writableCheck } from './repository';
import { diskCheck, nonInteractiveCheck, terminalCheck } from './surroundings';

export interface Machine {
  root: string;
  settings: Settings;
  /** There will be no pull request: GitHub's API is not asked, and a remote that refuses only warns. */
  local: boolean;
  /** The remote is not touched at all. */
  noPush?: boolean;
  defaultBranch: string;
  /** Paths that may be uncommitted, such as the plan. */
  mayBeDirty: string[];
  /** Adds the missing ignore rules. */
  fix?: boolean;
}

function reviewApiCheck({ review }: Settings): Check[] {
  if (review.method !== 'custom-api') return [];
  try {
    return [pass('review-api', `Each batch goes to ${new URL(reviewEndpoint(review).url).host} for review`)];
  } catch (error) {
    const [problem = ''] = messageOf(error).split('\n');
    return [warn('review-api', problem, 'Set review-api-url and review-api-header, and export their variables')];
  }
}

/** Every check that needs no plan, gate or run. Those that wait on something run side by side. */
export async function machineChecks(machine: Machine): Promise<Check[]> {
  const { root, settings, local, noPush, defaultBranch, mayBeDirty, fix = false } = machine;
  const remote = noPush ? undefined : pushRemote(root);
  const checks = await Promise.all([
    identityCheck(root),
    signingCheck(root),
    operationCheck(root),
    treeCheck(root, mayBeDirty),
    writableCheck(root),
    noPush ? pass('remote', 'Nothing will be pushed, as you asked') : pushCheck(root, remote, local),
    remote && !local ? githubCheck(root) : [],
    distanceCheck(root, remote, defaultBranch),
    ignoreCheck(root, fix),
    reviewApiCheck(settings),
    powerChecks(root),
    terminalCheck(process.env),
    diskCheck(root),
    nonInteractiveCheck(process.env),
    permissionCheck(root),
  ]);
  return checks.flat();
}
