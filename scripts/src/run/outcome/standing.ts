// How far each batch can be trusted. Pure.
import { objectionsOf } from '../../review/rounds';
import type { Batch } from '../../schemas/batch';
import type { EventKind } from '../../schemas/event';
import type { EvidenceLevel } from '../../schemas/evidence';
import type { Session } from '../../schemas/session';
import { evidenceOf, hasUnexplainedChange, holderOf, isProved } from '../requirements/evidence';

export interface Standing {
  /** Undefined where no experiments were run, as in a batch that an earlier release completed. */
  evidence?: EvidenceLevel;
  isProved: boolean;
  hasUnexplainedChange: boolean;
  isSelfReviewed: boolean;
}

/** Another than the author passed the content that was last reviewed, whatever the author added afterwards. */
function hasIndependentReview({ reviews }: Batch): boolean {
  const review = reviews.findLast(({ independent }) => independent);
  return review !== undefined && review.content === reviews.at(-1)?.content && objectionsOf(review).length === 0;
}

export function standingOf(session: Session, batch: Batch): Standing {
  if (!batch.proof) return { isProved: false, hasUnexplainedChange: false, isSelfReviewed: false };
  const holder = holderOf(batch, session);
  return {
    evidence: evidenceOf(holder),
    isProved: isProved(holder, session),
    hasUnexplainedChange: hasUnexplainedChange(holder, session),
    isSelfReviewed: !hasIndependentReview(holder),
  };
}

function batchesWith({ events, batches }: Session, event: EventKind): Batch[] {
  const ids = new Set(events.filter(({ kind }) => kind === event).map(({ batch }) => batch));
  return batches.filter(({ id }) => ids.has(id));
}

/** Blocked batches whose commits could not be taken off the branch. */
export const strandedBatches = (session: Session): Batch[] =>
  batchesWith(session, 'stranded').filter(({ proof }) => !proof);

/** Any other skipped batch was set aside by the plan, or dropped by the person. */
export const skippedByAgent = (session: Session): Batch[] =>
  batchesWith(session, 'skip').filter(({ status, dropped }) => status === 'skipped' && !dropped);
