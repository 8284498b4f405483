import validateReview from '../../generated/validate-review';
import { failedRounds, MAX_ROUNDS, objectionsOf, warningsOf } from '../../review/rounds';
import type { Batch } from '../../schemas/batch';
import type { ReviewInput } from '../../schemas/review';
import type { Review } from '../../schemas/review-record';
import { nowIso } from '../../system/clock';
import { hashWorkingContent } from '../../system/content';
import { badInput, refusal } from '../../system/errors';
import { redactAll } from '../../system/redact';
import { listSome } from '../../system/strings';
import { validated } from '../../system/validate';
import { blockBatch } from '../batch/block-skip-rollback';
import { forgetBrief, requireAsBriefed } from '../proof/briefed';
import { CONTRACT_COMMAND } from '../proof/missing';
import { requireCurrent, titleOf } from '../session/batches';
import { bookkeepingOf } from '../session/bookkeeping';
import { addEvent } from '../session/events';
import { enterPhase } from '../session/pacing';
import { type Run, updateSession } from '../session/store';
import { readerOf } from '../steps/role';

const EXAMPLE =
  '{"findings": [{"severity": "blocking", "summary": "Tax is rounded twice", "file": "src/cart.ts", "line": 41}], "criteria": [{"id": "P1", "met": true, "evidence": "test/cart.test.ts:12"}], "docs_current": true}';

export interface Recorded {
  batch: number;
  round: number;
  objections: string[];
  warnings: string[];
  /** This was the last round, and the batch has been blocked. */
  blocked: boolean;
}

function judgedCriteria(batch: Batch, input: ReviewInput): Review['criteria'] {
  if (!batch.contract)
    throw refusal('Nothing was recorded', [
      { id: 'contract', message: `${titleOf(batch)} has no contract`, fix: CONTRACT_COMMAND },
    ]);
  const { criteria } = batch.contract;
  return input.criteria.map(({ id, met, evidence }) => {
    const known = criteria.find((criterion) => criterion.id === id.trim().toUpperCase());
    if (!known)
      throw badInput(
        `The review names the criterion "${id}", but the contract has ${listSome(
          criteria.map((criterion) => criterion.id),
          20,
        )}.`,
      );
    return { id: known.id, text: known.text, met, evidence };
  });
}

export async function recordReview(run: Run, data: unknown, claimed: string): Promise<Recorded> {
  const input = redactAll(validated(validateReview, data, 'The review', EXAMPLE));
  const content = hashWorkingContent(run.root, bookkeepingOf(run.root, run.session));
  const by = readerOf(content, claimed);
  requireCurrent(run.session, run.lane);
  requireAsBriefed(run.root, 'review', content);
  const recorded = await updateSession(run, (session): Recorded => {
    const batch = requireCurrent(session, run.lane);
    const findings = input.findings.map(({ severity, summary, file, line }) => ({ severity, summary, file, line }));
    const review = {
      at: nowIso(),
      by,
      content,
      findings,
      criteria: judgedCriteria(batch, input),
      docs_current: input.docs_current,
    };
    const objections = objectionsOf(review);
    const last = batch.reviews.at(-1);
    const withdrawn = last?.content === content && objections.length === 0 ? objectionsOf(last) : [];
    if (withdrawn.length > 0)
      addEvent(
        session,
        'review-reversed',
        `A review withdrew its objections though nothing had changed: ${withdrawn.join('; ')}`,
        batch.id,
      );
    batch.reviews.push(review);
    enterPhase(batch, objections.length > 0 ? 'implement' : 'review');
    return {
      batch: batch.id,
      round: batch.reviews.length,
      objections,
      warnings: warningsOf(review),
      blocked: failedRounds(batch) >= MAX_ROUNDS,
    };
  });
  forgetBrief(run.root, 'review');
  if (recorded.blocked)
    await blockBatch(
      run,
      undefined,
      `${MAX_ROUNDS} rounds of review did not settle it. Last: ${listSome(recorded.objections)}`,
    );
  return recorded;
}
