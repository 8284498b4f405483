// What the step machine does not wait for, and that a supervised night takes because it can.
import { describeChallenge } from '../evidence/describe';
import { isBranchReviewDue } from '../run/requirements/branch-review';
import { challengeOf, isShortOfTime, unansweredGaps } from '../run/requirements/evidence';
import { requireCurrent } from '../run/session/batches';
import { hashPresentContent } from '../run/session/bookkeeping';
import { type Run, updateSession } from '../run/session/store';
import { fill, readTemplate } from '../run/session/templates';
import type { Next } from '../run/steps/next';
import { giveMoreTime, settleChallenge } from '../run/work/challenge';
import { capReached } from './caps';
import type { Night } from './night';
import { TO_THE_END } from './own-steps';
import { workerPrompt } from './prompts';
import { type Attempt, takeTurn } from './turns';

/** A batch meets its reviewer with the experiments' verdict, whatever its worker waited for. */
export async function finishExperiments(run: Run, { step, batch: id }: Next): Promise<void> {
  if (step !== 'review' || !id) return;
  await settleChallenge(run, TO_THE_END.wait);
  while (isShortOfTime(requireCurrent(run.session, run.lane), run.settings, hashPresentContent(run))) {
    await giveMoreTime(run);
    await settleChallenge(run, TO_THE_END.wait);
  }
}

/** The words with which a batch goes back to its worker. A custom command may be a script, with no answer to them. */
export function findGapsToReturn(night: Night, run: Run, { step, batch: id }: Next): string | undefined {
  if (step !== 'review' || !id || !night.crew.worker.host || run.session.gaps_returned?.includes(id)) return undefined;
  const [batch, content] = [run.session.batches[id - 1], hashPresentContent(run)];
  const challenge = batch && unansweredGaps(batch, content).length > 0 && challengeOf(batch, content);
  return challenge ? fill(readTemplate('supervisor/gaps.md'), { gaps: describeChallenge(challenge) }) : undefined;
}

export async function returnGaps(night: Night, run: Run, batch: number | null, gaps: string): Promise<Attempt> {
  const turn = await takeTurn(night, run, { role: 'worker', batch, prompt: workerPrompt(run, gaps) });
  if (turn.run && turn.counts && batch)
    await updateSession(turn.run, (session) => {
      session.gaps_returned = [...(session.gaps_returned ?? []), batch];
    });
  // The batch was ready for review before, so a turn that changed nothing is no sign of a stall.
  return { counts: false };
}

/** The night does not stop at a cap, or wait past its deadline, for a review that it can finish without. */
export function isBranchReviewWanted(night: Night, run: Run, { step }: Next): boolean {
  if (step !== 'ready' || capReached(night, run.session)) return false;
  const from = Math.max(Date.now(), night.holds.get(night.crew.reviewer.name)?.until ?? 0);
  return isBranchReviewDue(run.session, hashPresentContent(run), from);
}
