// The completion contract for the branch.

import { type Missing, refusal } from '../system/errors';
import { isMerging } from '../system/worktree';
import { lastCompleted } from './batch/select';
import { batchProgress } from './commit-format';
import { gatherFacts } from './facts';
import { recordInterlude } from './interludes';
import { requireHome } from './lanes/place';
import { missingBatches, missingForTip } from './missing';
import { proveIfNeeded, type WaitOptions } from './prove';
import { fetchBranch, isPushed, mergeRemote, type Published, publish, refreshPullRequest, saveBooks } from './publish';
import { exclusively, type Run } from './store';

export const closingProgress = ({ session }: Run): string => batchProgress(session, lastCompleted(session)?.id ?? 0);

/** Runs the full gates on the tip, and records it if nothing is missing. */
export async function proveTip(run: Run, options: WaitOptions): Promise<Missing[]> {
  // First, so that what others have pushed is part of what is proved.
  if (!isPushed(run)) await publish(run, closingProgress(run));
  else if (!isMerging(run.root) && (await fetchBranch(run.root, run.session)))
    await mergeRemote(run, closingProgress(run));
  await proveIfNeeded(run, 'full', options);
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
    const published = await saveBooks(run, {
      progress: closingProgress(run),
      summary: 'Record that the branch is ready',
    });
    if (published.push !== 'merged' && published.push !== 'conflict') return published;
    throw refusal('The branch is not ready', [{ id: 'remote', message: published.message, fix: 'elves next' }]);
  });
}
