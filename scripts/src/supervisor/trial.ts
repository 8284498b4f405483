// What preflight adds under `elves run`: the worker's own sandbox.

import type { Gate, GateResult } from '../gates/types';
import { prepareCaches } from '../hosts/caches';
import type { Check } from '../preflight/check';
import { claudeSandboxCheck } from '../preflight/permissions';
import { commitCheck, gateChecks, pushCheck, tokenCheck } from '../preflight/sandbox';
import { sandboxOf } from './agents';
import { prepareLaunch } from './invoke';
import type { Night } from './night';

export interface Trial {
  /** Unset where nothing is pushed. */
  remote?: string | null;
  hasPullRequest: boolean;
  /** Unset for a run under way, whose files may hold half of a batch. */
  baseline?: { gates: Gate[]; results: GateResult[] };
}

const findWords = (night: Night): string[] | undefined =>
  sandboxOf(night.crew.worker, prepareLaunch(night, { root: night.home, home: night.home }, 'worker'));

export function grantCaches(night: Night): void {
  if (findWords(night)) night.caches = prepareCaches(night.home, night.orders.writable);
}

/** Tries what the worker will do, and gives it the token if it needs that. */
export async function trySandbox(night: Night, { remote, hasPullRequest, baseline }: Trial): Promise<Check[]> {
  const { home: root, crew, view } = night;
  const words = findWords(night);
  if (!words) return crew.worker.host === 'claude' ? claudeSandboxCheck(root) : [];
  const sandbox = { root, words };
  view.say(`Trying ${baseline ? 'the gates and ' : ''}a commit in the worker's sandbox`);
  const commit = await commitCheck(sandbox);
  if (commit.status === 'fail') return [commit];
  const token = hasPullRequest ? await tokenCheck(sandbox) : undefined;
  night.token = token?.handed;
  return [
    commit,
    ...(token ? [token.check] : []),
    ...(remote ? [await pushCheck(sandbox, remote)] : []),
    ...(baseline ? await gateChecks(sandbox, baseline.gates, baseline.results) : []),
  ];
}
