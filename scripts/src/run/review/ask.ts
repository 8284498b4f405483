// Writing the brief, and telling the agent what to do with it.
import { listSome } from '../../system/strings';
import { awaitedReader, recordCommand } from '../requirements/briefed';
import { unansweredGaps } from '../requirements/evidence';
import { gatherFacts } from '../requirements/facts';
import { currentBatch } from '../session/batches';
import { hashPresentContent } from '../session/bookkeeping';
import type { Run } from '../session/store';
import { nextStep, STEP_COMMANDS } from '../steps/machine';
import { isWorker } from '../steps/role';
import { type ApiReview, askReviewApi } from './api';
import { briefReviewer, type ReviewBrief } from './brief';

export interface Asked {
  text: string;
  data: ReviewBrief & { api?: ApiReview };
  /** The review is recorded already or is the supervisor's, so `text` does not name the next command. */
  needsNext: boolean;
}

/** Answers, notes and waivers change what a reviewer must see without changing the content. */
export async function refreshBrief(run: Run): Promise<void> {
  if (isWorker() || run.session.state !== 'running') return;
  const { step, before } = nextStep(run.session, await gatherFacts(run, { quick: true }));
  const isWanted = step === 'review' || step === 'fix' || before === STEP_COMMANDS.review;
  if (isWanted && awaitedReader(run.root, hashPresentContent(run)) === 'review') await briefReviewer(run);
}

export async function askForReview(run: Run): Promise<Asked> {
  const brief = await briefReviewer(run);
  if (isWorker()) return { text: `The brief is ${brief.brief_file}`, data: brief, needsNext: true };
  const api = await askReviewApi(run, brief);
  const data = { ...brief, api };
  if (api?.recorded) return { text: api.message, data, needsNext: true };
  const isBranch = brief.batch === null;
  const andComplete = isBranch ? '' : ' --complete';
  const open = currentBatch(run.session, run.lane);
  const hasGaps = open !== undefined && unansweredGaps(open).length > 0;
  const ids = brief.criteria.map(({ id }) => id);
  const text = [
    api?.message,
    hasGaps && 'After adding a test, submit again. Once each gap is closed or answered, or must stay:',
    `The brief for ${isBranch ? 'the whole branch' : `round ${brief.round}`} is ${brief.brief_file}`,
    `Changed: ${listSome(brief.files, 4) || 'nothing'}. Criteria: ${listSome(ids, 30)}.`,
    'Give its path, and no view of yours, to a fresh subagent; change nothing meanwhile.',
    `With no subagents: elves review run${andComplete}. Failing that, answer the brief yourself.`,
    `Next: ${recordCommand('review')}${andComplete}  # add --by subagent if a subagent answered`,
  ];
  return { text: text.filter(Boolean).join('\n'), data, needsNext: false };
}
