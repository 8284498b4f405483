import validateReview from '../../generated/validate-review';
import { trackFindings } from '../../review/findings';
import { failedRounds, MAX_ROUNDS, objectionsOf, warningsOf } from '../../review/rounds';
import type { Review } from '../../schemas/review-record';
import type { Session } from '../../schemas/session';
import { nowIso } from '../../system/clock';
import { badInput } from '../../system/errors';
import { redactAll } from '../../system/redact';
import { listSome, oneLine, shorten } from '../../system/strings';
import { validated } from '../../system/validate';
import { blockBatch } from '../batch/block-skip-rollback';
import { forgetBrief, hasBrief, requireAsBriefed } from '../requirements/briefed';
import { gatherFacts } from '../requirements/facts';
import { waiveTiedFindings } from '../requirements/integrity-findings';
import { requireCurrent } from '../session/batches';
import { diffProduct, hashPresentContent } from '../session/bookkeeping';
import { addEvent } from '../session/events';
import { enterPhase } from '../session/pacing';
import { type Run, updateSession } from '../session/store';
import { tieableIds } from './brief-evidence';
import { findFalseCitations, withPlainPlace } from './citations';
import { fixedIds, gapVerdicts, identifiedFindings, judgedCriteria, plainFinding, tiedChanges } from './input';
import { identifyReader } from './reader';
import { recallBase, requireSubject, type Subject } from './subject';

const EXAMPLE =
  '{"findings": [{"severity": "blocking", "summary": "Tax is rounded twice", "file": "src/cart.ts", "line": 41}], "criteria": [{"id": "P1", "met": true, "evidence": "test/cart.test.ts:12"}], "docs_current": true}';

export interface Recorded {
  /** Null for a review of the whole branch. */
  batch: number | null;
  round: number;
  independent: boolean;
  findings: Review['findings'];
  objections: string[];
  warnings: string[];
  /** Cited places that do not exist, where the review was recorded all the same. */
  false_citations: string[];
  /** This was the last round, and the batch has been blocked. */
  blocked: boolean;
}

function addReview(session: Session, { batch, reviews }: Subject, review: Review): void {
  const objections = objectionsOf(review);
  const last = reviews.at(-1);
  const withdrawn = last?.content === review.content && objections.length === 0 ? objectionsOf(last) : [];
  // An independent reviewer who is shown an answer may rightly be persuaded by it.
  const isPersuaded =
    review.independent && last?.findings.some(({ severity, answer }) => severity === 'blocking' && answer);
  if (withdrawn.length > 0 && !isPersuaded)
    addEvent(
      session,
      'review-reversed',
      `A review withdrew its objections though nothing had changed: ${withdrawn.join('; ')}`,
      batch?.id,
    );
  reviews.push(review);
  enterPhase(batch, objections.length > 0 ? 'implement' : 'review');
}

/** `claimed` names the reviewer. `canAskAgain` is false for one that cannot be sent back to correct a citation. */
export async function recordReview(
  run: Run,
  data: unknown,
  claimed: string,
  { canAskAgain = true } = {},
): Promise<Recorded> {
  const { root } = run;
  const input = redactAll(validated(validateReview, data, 'The review', EXAMPLE));
  const content = hashPresentContent(run);
  const { by, independent } = identifyReader(content, claimed);
  // With no brief waiting, this is a batch's review that was sent twice, and must not pass for the branch's.
  if (!hasBrief(root, 'review')) requireCurrent(run.session, run.lane);
  const subject = requireSubject(run.session, run.lane);
  requireAsBriefed(root, 'review', content);

  const base = recallBase(run, subject);
  const given = input.findings.map((finding) => withPlainPlace(root, plainFinding(finding)));
  const problems = findFalseCitations(root, given, [content, base]);
  const wrong = [...new Set(problems)].flatMap((text) => (text ? shorten(oneLine(text), 200) : []));
  if (wrong.length > 0 && independent && canAskAgain)
    throw badInput(
      `The review was not recorded, as it cites what does not exist: ${listSome(wrong, 5)}.`,
      'Have the reviewer correct each place, or leave out "file" and "line".',
    );
  // The finding may still be true, but the person must not be sent to that place on a reviewer's word.
  const findings = given.map((each, i) =>
    independent && problems[i] ? { ...each, file: undefined, line: undefined } : each,
  );
  const changed = findings.some(({ reproduced }) => reproduced) ? diffProduct(root, run.session, base, content) : [];
  const facts = independent && input.changes.length > 0 ? await gatherFacts(run) : undefined;

  const recorded = await updateSession(run, (session): Recorded => {
    const fresh = requireSubject(session, run.lane);
    const { batch } = fresh;
    const known = trackFindings(session);
    const changes = facts && batch ? tiedChanges(batch, input, tieableIds(session, batch, facts)) : [];
    const review: Review = {
      at: nowIso(),
      by,
      independent,
      content,
      findings: identifiedFindings(fresh, findings, known, changed),
      criteria: judgedCriteria(fresh, input),
      docs_current: input.docs_current,
      gaps: gapVerdicts(batch, { ...input, changes }, content),
      changes,
      fixed: fixedIds(input, known),
    };
    addReview(session, fresh, review);
    if (facts && batch) waiveTiedFindings(session, facts, batch, review);
    return {
      batch: batch?.id ?? null,
      round: fresh.reviews.length,
      independent,
      findings: review.findings,
      objections: objectionsOf(review),
      warnings: warningsOf(review),
      false_citations: wrong,
      blocked: batch !== undefined && failedRounds(batch) >= MAX_ROUNDS,
    };
  });
  forgetBrief(root, 'review');
  if (recorded.blocked)
    await blockBatch(
      run,
      undefined,
      `${MAX_ROUNDS} rounds of review did not settle it. Last: ${listSome(recorded.objections)}`,
    );
  return recorded;
}
