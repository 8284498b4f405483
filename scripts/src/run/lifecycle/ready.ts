// The completion contract for the branch.

import { refusal } from '../../system/errors';
import type { Missing } from '../../system/missing';
import { isMerging } from '../../system/worktree';
import { gatherFacts } from '../proof/facts';
import { loadGates } from '../proof/gate-scope';
import { missingBatches, missingForTip } from '../proof/missing';
import { planCheckGates } from '../proof/plan-checks';
import {
  fetchBranch,
  isPushed,
  mergeRemote,
  type Published,
  publish,
  refreshPullRequest,
  saveBookkeeping,
} from '../publish/push';
import { lastCompleted } from '../session/batches';
import { batchProgress } from '../session/commit-format';
import { requireHome } from '../session/lane-place';
import { exclusively, type Run } from '../session/store';
import { prove, proveIfNeeded, type WaitOptions } from '../steps/await-gates';
import { recordInterlude } from '../work/interludes';

export const closingProgress = ({ session }: Run): string => batchProgress(session, lastCompleted(session)?.id ?? 0);

async function provePlanChecks(run: Run, options: WaitOptions): Promise<void> {
  if (run.session.plan_checks.length === 0 || missingBatches(run.session, Date.now()).length > 0) return;
  const checks = planCheckGates(run, await loadGates(run));
  if (checks.length > 0) await prove(run, checks, options);
}

/** Runs the full gates on the tip, and records it if nothing is missing. */
export async function proveTip(run: Run, options: WaitOptions): Promise<Missing[]> {
  // First, so that what others have pushed is part of what is proved.
  if (!isPushed(run)) await publish(run, closingProgress(run));
  else if (!isMerging(run.root) && (await fetchBranch(run.root, run.session)))
    await mergeRemote(run, closingProgress(run));
  await proveIfNeeded(run, 'full', options);
  await provePlanChecks(run, options);
  await refreshPullRequest(run, closingProgress(run));
  const facts = await gatherFacts(run);
  const missing = [...missingBatches(run.session, facts.now), ...missingForTip(run.session, facts)];
  if (missing.length === 0)
    await recordInterlude(run, facts, { kind: 'ready', summary: 'The full gates ran on the tip' });
  return missing;
}

export function checkReady(run: Run, options: WaitOptions): Promise<Published> {
  requireHome(run, 'elves ready');
  return exclusively(run, async () => {
    const missing = await proveTip(run, options);
    if (missing.length > 0) throw refusal('The branch is not ready', missing);
    const published = await saveBookkeeping(run, {
      progress: closingProgress(run),
      summary: 'Record that the branch is ready',
    });
    if (published.push !== 'merged' && published.push !== 'conflict') return published;
    throw refusal('The branch is not ready', [{ id: 'remote', message: published.message, fix: 'elves next' }]);
  });
}
