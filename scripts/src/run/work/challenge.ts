// The experiments, for the open batch of a run.
import { describeChallenge as describeResult } from '../../evidence/describe';
import type { Challenge } from '../../schemas/evidence';
import { nowIso } from '../../system/clock';
import { challengeOf, unmeasuredChallenge } from '../proof/evidence';
import { currentBatch } from '../session/batches';
import { hashPresentContent } from '../session/bookkeeping';
import { type Run, updateSession } from '../session/store';
import type { WaitOptions } from '../steps/await-gates';

const ADVICE = 'For each gap add a test, or say why none is needed: elves challenge answer ID "WHY"';

export const describeChallenge = (challenge: Challenge): string =>
  `${describeResult(challenge)}${challenge.gaps.some(({ answer }) => !answer) ? `\n${ADVICE}` : ''}`;

/** Runs or reuses the experiments and stores them. Undefined with no open batch; exit 4 while they run. */
export async function challengeBatch(run: Run, _options: WaitOptions): Promise<Challenge | undefined> {
  const content = hashPresentContent(run);
  return updateSession(run, (session) => {
    const batch = currentBatch(session, run.lane);
    if (!batch) return undefined;
    batch.challenge = challengeOf(batch, content) ?? unmeasuredChallenge(content, nowIso(), 'No experiment was run');
    return batch.challenge;
  });
}

/** For `batch complete`, which never answers "call again": experiments that outlast the wait are `unmeasured`. */
export const settleChallenge = (run: Run): Promise<Challenge | undefined> => challengeBatch(run, {});
