// What follows a recorded review: saying what it found, and completing the batch if that was asked for.
import { placeOf } from '../../review/rounds';
import { ElvesError, EXIT, type ExitCode } from '../../system/errors';
import { count, listSome, oneLine, shorten } from '../../system/strings';
import { completeBatch } from '../batch/complete';
import { describeCompleted } from '../batch/completed';
import type { Run } from '../session/store';
import type { Recorded } from './record';

const WARNINGS_SHOWN = 10;

interface Conclusion {
  text: string;
  data: object;
  code?: ExitCode;
}

const joined = (parts: (string | false | undefined)[]): string => parts.filter(Boolean).join('\n');

function describeRecorded(recorded: Recorded, isBrief: boolean): string {
  const { batch, round, findings, objections, independent, blocked, false_citations: wrong } = recorded;
  // The `fix` step gives all of this. Of the whole branch, only a blocking finding leads there.
  const isHeld = batch === null ? findings.some(({ severity }) => severity === 'blocking') : objections.length > 0;
  const warnings = isHeld ? [] : findings.filter(({ severity }) => severity === 'warning');
  const unheld = isHeld ? [] : objections.slice(0, WARNINGS_SHOWN);
  const shown = isBrief ? [] : warnings.slice(0, WARNINGS_SHOWN);
  return joined([
    `Round ${round} is recorded${independent ? '' : " as the author's own"}, with ${count(objections.length, 'objection')}.`,
    wrong.length > 0 && `It cites what does not exist: ${listSome(wrong)}.`,
    ...unheld.map((text) => `- ${shorten(oneLine(text), 240)}`),
    unheld.length > 0 && 'The report will say so, unless you fix it, commit, and have the branch reviewed again.',
    ...shown.map(
      (finding) => `- ${shorten(oneLine(`${finding.id} warning: ${placeOf(finding)}${finding.summary}`), 240)}`,
    ),
    warnings.length > 0 && `The person will see ${count(warnings.length, 'warning')}, unless fixed: elves review show`,
    blocked && `That was the last round: batch ${batch} is blocked, and its work is kept on a ref.`,
  ]);
}

/** A review that leaves the batch open is recorded all the same, and the exit code says that it is not complete. */
export async function concludeReview(run: Run, recorded: Recorded, shouldComplete: boolean): Promise<Conclusion> {
  if (!shouldComplete || recorded.batch === null) return { text: describeRecorded(recorded, false), data: recorded };
  const open = { text: describeRecorded(recorded, false), data: { ...recorded, completed: false }, code: EXIT.no };
  if (recorded.blocked) return open;
  try {
    const { text, data } = describeCompleted(run, await completeBatch(run));
    return { text: joined([describeRecorded(recorded, true), text]), data: { ...recorded, completed: true, ...data } };
  } catch (error) {
    if (!(error instanceof ElvesError)) throw error;
    const why = error.code === EXIT.no ? `Batch ${recorded.batch} is not complete yet.` : error.message;
    return { text: joined([open.text, why]), data: { ...error.data, ...open.data }, code: error.code };
  }
}
