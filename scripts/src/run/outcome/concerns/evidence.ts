// Where the experiments did not show that the work was done.
import type { Batch } from '../../../schemas/batch';
import type { Gap } from '../../../schemas/evidence';
import type { Session } from '../../../schemas/session';
import { count, listSome, sentence, shorten } from '../../../system/strings';
import { challengeOf, openGaps, PINNED_CHANGE } from '../../requirements/evidence';
import { titleOf } from '../../session/batches';
import { standingOf } from '../standing';
import { type Concern, seen } from './kinds';

const GAPS_SHOWN = 3;

const gapConcern = ({ file, line, code, message, answer }: Gap, batch: number): Concern =>
  seen('untested', `${sentence(message)} The line:`, {
    place: `${file}:${line}`,
    batch,
    code: shorten(code.trim(), 160),
    said: answer,
  });

function concernsOfBatch(session: Session, batch: Batch): Concern[] {
  const { evidence, hasUnexplainedChange } = standingOf(session, batch);
  const { broken = [], reason, gaps: all = [], new_tests: onOldCode } = challengeOf(batch) ?? {};
  const about = { batch: batch.id, namesBatch: true };
  const title = titleOf(batch);
  const concerns: Concern[] = [];
  const names = broken.length > 0 ? `: ${listSome(broken, 5)}` : '';
  const failing = sentence(`Tests that passed before ${title} fail on its code${names}`);
  if (hasUnexplainedChange) concerns.push(seen('regression', failing, about));
  // Where a changed test was waived, the waiver says it.
  const tie = batch.reviews.at(-1)?.changes.find(({ id }) => id === PINNED_CHANGE);
  if (tie && !session.waivers.some((waiver) => waiver.kind === 'integrity' && waiver.batch === batch.id))
    concerns.push(seen('changed-test', `${failing} A reviewer tied that to the task "${tie.task}".`, about));
  if (evidence === 'unmeasured') {
    const known = onOldCode === 'fail' ? ', although its new tests fail on the old code' : '';
    concerns.push(seen('untested', sentence(`${title} is unmeasured${known}${reason ? `: ${reason}` : ''}`), about));
  }
  if (evidence === 'untested' || evidence === 'partly') {
    const gaps = openGaps(batch);
    concerns.push(...gaps.slice(0, GAPS_SHOWN).map((gap) => gapConcern(gap, batch.id)));
    if (gaps.length > GAPS_SHOWN)
      concerns.push(seen('untested', `${title} has ${count(gaps.length - GAPS_SHOWN, 'more gap')}.`, about));
    // With no test that notices anything, accepted answers do not prove the work, but they say why there is none.
    if (gaps.length === 0) concerns.push(...all.slice(0, GAPS_SHOWN).map((gap) => gapConcern(gap, batch.id)));
    if (gaps.length === 0 && (reason || all.length === 0))
      concerns.push(seen('untested', sentence(`${title}: ${reason ?? 'no test was seen to notice all of it'}`), about));
  }
  return concerns;
}

export const evidenceConcerns = (session: Session): Concern[] =>
  session.batches
    .filter(({ proof, done_with: other }) => proof && !other)
    .flatMap((batch) => concernsOfBatch(session, batch));
