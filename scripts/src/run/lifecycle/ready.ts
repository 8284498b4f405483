// The completion contract for the branch.

import { refusal } from '../../system/errors';
import type { Missing } from '../../system/missing';
import { isMerging } from '../../system/worktree';
import {
  fetchBranch,
  isPushed,
  mergeRemote,
  type Published,
  publish,
  refreshPullRequest,
  saveBookkeeping,
} from '../publish/push';
import { gatherFacts } from '../requirements/facts';
import { loadGates } from '../requirements/gate-scope';
import { missingBatches, missingForTip } from '../requirements/missing';
import { planCheckGates } from '../requirements/plan-checks';
import { lastCompletedId } from '../session/batches';
import { batchProgress } from '../session/commit-format';
import { requireHome } from '../session/lane-place';
import { exclusively, type Run } from '../session/store';
import { prove, proveIfNeeded, type WaitOptions } from '../steps/await-gates';
import { recordInterlude } from '../work/interludes';
import { abandonBaseMerge, beginBaseMerge, recordBase } from './base';

export const closingProgress = ({ session }: Run): string => batchProgress(session, lastCompletedId(session));

async function provePlanChecks(run: Run, options: WaitOptions): Promise<void> {
  if (run.session.plan_checks.length === 0 || missingBatches(run.session, Date.now()).length > 0) return;
  const checks = planCheckGates(run, await loadGates(run));
  if (checks.length > 0) await prove(run, checks, options);
}

/** Runs the full gates on the tip, and records it if nothing is missing. */
async function proveBranch(run: Run, options: WaitOptions): Promise<Missing[]> {
  // First, so that what others have pushed is part of what is proved.
  if (!isPushed(run)) await publish(run, closingProgress(run));
  else if (!isMerging(run.root) && (await fetchBranch(run.root, run.session)))
    await mergeRemote(run, closingProgress(run));
  await recordBase(run);
  await proveIfNeeded(run, 'full', options);
  await provePlanChecks(run, options);
  await refreshPullRequest(run, closingProgress(run));
  const facts = await gatherFacts(run);
  const missing = [...missingBatches(run.session, facts.now), ...missingForTip(run.session, facts)];
  if (missing.length === 0)
    await recordInterlude(run, facts, { kind: 'ready', summary: 'The full gates ran on the tip' });
  return missing;
}

/** For the end of the run, which does not wait for a conflict with the default branch to be resolved. */
export async function proveTip(run: Run, options: WaitOptions): Promise<Missing[]> {
  await abandonBaseMerge(run);
  return proveBranch(run, options);
}

/** A proved tip that conflicts with the default branch is no refusal: the merge is begun, and is the next step. */
export function checkReady(run: Run, options: WaitOptions): Promise<Published & { isMerging: boolean }> {
  requireHome(run, 'elves ready');
  return exclusively(run, async () => {
    const missing = await proveBranch(run, options);
    if (missing.length > 0) throw refusal('The branch is not ready', missing);
    const published = await saveBookkeeping(run, {
      progress: closingProgress(run),
      summary: 'Record that the branch is ready',
    });
    if (published.push !== 'merged' && published.push !== 'conflict')
      return { ...published, isMerging: await beginBaseMerge(run, closingProgress(run)) };
    throw refusal('The branch is not ready', [{ id: 'remote', message: published.message, fix: 'elves next' }]);
  });
}
