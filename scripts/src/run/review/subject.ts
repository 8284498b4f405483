// What a review is of: the open batch or, when none is open, the whole branch.

import type { Batch, Criterion } from '../../schemas/batch';
import type { Review } from '../../schemas/review-record';
import type { Session } from '../../schemas/session';
import { hashCommitContent } from '../../system/content';
import { refusal } from '../../system/errors';
import { hasBranchToReview } from '../requirements/branch-review';
import { CONTRACT_COMMAND } from '../requirements/missing';
import { baseOf } from '../requirements/weakenings';
import { requireCurrent, titleOf } from '../session/batches';
import { bookkeepingOf, recallContent } from '../session/bookkeeping';
import type { Run } from '../session/store';

export interface Subject {
  /** Unset for the whole branch. */
  batch?: Batch;
  title: string;
  criteria: Criterion[];
  /** Its reviews so far, as the session holds them. */
  reviews: Review[];
}

function branchCriteria({ batches, plan_criteria: whole }: Session): Criterion[] {
  const ofBatches = batches
    .filter(({ proof }) => proof)
    .map((batch) => ({
      id: `B${batch.id}`,
      text: `${titleOf(batch)} does what the plan asks, on the branch as it now stands`,
    }));
  // With a batch missing, the plan as a whole is known to be unmet.
  const ofPlan = batches.every(({ status }) => status === 'complete')
    ? whole.map((text, i) => ({ id: `W${i + 1}`, text }))
    : [];
  return [...ofBatches, ...ofPlan].map((criterion) => ({ ...criterion, from: 'plan' }));
}

export function requireSubject(session: Session, lane: number | undefined): Subject {
  if (!lane && hasBranchToReview(session))
    return { title: 'the whole branch', criteria: branchCriteria(session), reviews: session.branch_reviews };
  const batch = requireCurrent(session, lane);
  if (!batch.contract)
    throw refusal('There is nothing to review against', [
      { id: 'contract', message: `${titleOf(batch)} has no contract`, fix: CONTRACT_COMMAND },
    ]);
  const title = [batch, ...session.batches.filter(({ id }) => batch.together.includes(id))].map(titleOf).join(' with ');
  return { batch, title, criteria: batch.contract.criteria, reviews: batch.reviews };
}

/** The content before the work that is under review. */
export function recallBase(run: Run, { batch }: Subject): string {
  const { root, session } = run;
  return batch
    ? recallContent(root, session, baseOf(run))
    : hashCommitContent(root, session.base_commit, bookkeepingOf(root, session));
}
