// Review and judging, each by a fresh agent that may only read.

import fs from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import { DRAFTS, forgetBrief, type Reader } from '../run/requirements/briefed';
import { askReviewApi } from '../run/review/api';
import { briefReviewer } from '../run/review/brief';
import { briefJudge, recordVerdicts } from '../run/review/judge';
import { type Recorded, recordReview } from '../run/review/record';
import { hashPresentContent } from '../run/session/bookkeeping';
import { addEvent } from '../run/session/events';
import { judgementsFor } from '../run/session/lane-stage';
import { type Run, updateSession } from '../run/session/store';
import { separateReader } from '../run/steps/role';
import { readInput } from '../system/data';
import { ElvesError } from '../system/errors';
import { writableStatePath } from '../system/layout';
import { answerIn } from './answer';
import type { Night } from './night';
import { readerPrompt } from './prompts';
import { type Attempt, takeTurn } from './turns';

const READERS = {
  review: { brief: briefReviewer, key: 'criteria' },
  judge: { brief: briefJudge, key: 'verdicts' },
};

const answersGiven = ({ session }: Run, reader: Reader, batch: number | null): number => {
  const own = session.batches[(batch ?? 0) - 1];
  return (
    (reader === 'review'
      ? (own?.reviews ?? session.branch_reviews)
      : (own?.judgements ?? judgementsFor(session, undefined))
    )?.length ?? 0
  );
};

/** A command that echoes its prompt has not answered, though the prompt holds an example of an answer. */
function ownAnswer(message: string, prompt: string, key: string): unknown {
  const answer = answerIn(message, key);
  return isDeepStrictEqual(answer, answerIn(prompt, key)) ? undefined : answer;
}

interface Asking {
  reader: Reader;
  /** Null for the whole branch. */
  batch: number | null;
  setback?: string;
  /** For `review run`: no review API stands in, and a false citation is always refused. */
  isOnRequest?: boolean;
}

export async function takeReading(
  night: Night,
  before: Run,
  { reader, batch, setback, isOnRequest }: Asking,
): Promise<Attempt & { recorded?: Recorded }> {
  const { brief, key } = READERS[reader];
  const draftFile = writableStatePath(before.root, 'drafts', DRAFTS[reader]);
  // One that is there already is the worker's, or an earlier round's.
  fs.rmSync(draftFile, { force: true });
  const briefed = await brief(before, { answerBy: 'message' });
  if (!isOnRequest && 'criteria' in briefed && (await askReviewApi(before, briefed))?.recorded) return { counts: true };
  const { brief_file: briefFile = '' } = briefed;
  const [content, given] = [hashPresentContent(before), answersGiven(before, reader, batch)];
  const prompt = readerPrompt(reader, briefFile, setback);
  const { run, message, ...attempt } = await takeTurn(night, before, { role: 'reviewer', batch, prompt });
  if (!run || !attempt.counts || answersGiven(run, reader, batch) > given) return attempt;
  if (hashPresentContent(run) !== content) {
    const text = 'The reviewer changed the content, so its answer does not count.';
    forgetBrief(run.root, reader);
    await updateSession(run, (session) => addEvent(session, 'restart', text, batch));
    return { counts: true, setback: `${text} Keep each uncommitted change only if it is right.` };
  }
  try {
    const answer = fs.existsSync(draftFile) ? await readInput(draftFile) : ownAnswer(message, prompt, key);
    if (!answer) return { counts: true, setback: attempt.setback ?? `The reviewer gave no JSON object with "${key}".` };
    const by = separateReader(night.crew.reviewer.name);
    // A reviewer is sent back once over a citation. After that its review counts, with the fault on the record.
    if (reader === 'review')
      return { counts: true, recorded: await recordReview(run, answer, by, { canAskAgain: isOnRequest || !setback }) };
    await recordVerdicts(run, answer, by);
    return { counts: true };
  } catch (error) {
    if (error instanceof ElvesError) return { counts: true, setback: error.message };
    throw error;
  }
}
