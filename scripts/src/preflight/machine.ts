import type { Settings } from '../schemas/config';
import { pushRemote } from '../system/git';
import type { Check } from './check';
import { distanceCheck, pushCheck } from './remote';
import { identityCheck, operationCheck, signingCheck, treeCheck, writableCheck } from './repository';

export interface Machine {
  root: string;
  settings: Settings;
  /** There will be no pull request: GitHub's API is not asked, and a remote that refuses only warns. */
  local: boolean;
  defaultBranch: string;
  /** Paths that may be uncommitted, such as the plan. */
  mayBeDirty: string[];
  /** Adds the missing ignore rules. */
  fix?: boolean;
}

/** Every check that needs no plan, gate or run. Those that wait on something run side by side. */
export async function machineChecks({ root, local, defaultBranch, mayBeDirty }: Machine): Promise<Check[]> {
  const remote = pushRemote(root);
  const checks = await Promise.all([
    identityCheck(root),
    signingCheck(root),
    operationCheck(root),
    treeCheck(root, mayBeDirty),
    writableCheck(root),
    pushCheck(root, remote, local),
    distanceCheck(root, remote, defaultBranch),
  ]);
  return checks.flat();
}
