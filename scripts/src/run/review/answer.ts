// The author's answer to a finding, which the next reviewer and the person see beside it.
import { trackFindings } from '../../review/findings';
import type { FindingAnswer } from '../../schemas/review-record';
import { nowIso } from '../../system/clock';
import { badInput } from '../../system/errors';
import { redact } from '../../system/redact';
import { listSome, oneLine, shorten } from '../../system/strings';
import { hashPresentContent } from '../session/bookkeeping';
import { type Run, updateSession } from '../session/store';

const MAX_ANSWER = 20_000;

/** Returns the finding's id. A blocking finding holds its batch open, whatever the answer, until the next review. */
export function answerFinding(run: Run, name: string, state: FindingAnswer['state'], text: string): Promise<string> {
  if (text.trim() === '' || text.length > MAX_ANSWER)
    throw badInput(`An answer says why, in at most ${MAX_ANSWER} characters.`);
  const content = hashPresentContent(run);
  return updateSession(run, (session) => {
    const known = trackFindings(session);
    const finding = known.get(name.trim().toUpperCase());
    if (!finding)
      throw badInput(
        `There is no finding "${shorten(oneLine(name), 60)}". The run has ${listSome([...known.keys()], 20) || 'none'}.`,
        'elves review show',
      );
    if (state === 'fixed' && finding.review.content === content)
      throw badInput(
        `Nothing has changed since ${finding.id} was found, so it is not fixed.`,
        `Fix it first, or: elves review answer ${finding.id} disputed "WHY"`,
      );
    finding.entry.answer = { at: nowIso(), state, text: redact(text.trim()) };
    return finding.id;
  });
}
