// The one review of the whole branch. Nothing waits for it, but once it is given its blocking findings hold the end.

import { describeFinding, standingFindings } from '../../review/findings';
import type { Review } from '../../schemas/review-record';
import type { Session } from '../../schemas/session';
import { MINUTE } from '../../system/clock';
import type { MissingProof } from '../../system/missing';
import { shorten } from '../../system/strings';
import { timeLeft } from '../session/pacing';

/** The review, and one more of what was changed for it. */
const MAX_BRANCH_ROUNDS = 2;
const TIME_NEEDED = 10 * MINUTE;

export const hasBranchToReview = ({ batches, interludes }: Session): boolean =>
  batches.every(({ status }) => status !== 'in_progress') &&
  (batches.some(({ proof }) => proof) || interludes.some(({ files }) => files.length > 0));

/** Those given since a batch was last completed, or the run was last reopened. */
export function latestBranchReviews({ batches, revisions, branch_reviews: reviews }: Session): Review[] {
  const moves = [...batches.map(({ completed_at: at }) => at ?? ''), ...revisions.map(({ at }) => at)];
  return reviews.filter(({ at }) => moves.every((time) => time <= at));
}

/** The whole plan's criteria that no independent review of the branch has judged, as work for the person. */
export function unjudgedPlanCriteria(session: Session): Session['plan_carried'] {
  const review = latestBranchReviews(session).at(-1);
  const judged = new Set(review?.independent ? review.criteria.map(({ text }) => text) : []);
  return session.plan_criteria.flatMap((text) =>
    judged.has(text) ? [] : { kind: 'manual', text: `Of the whole plan: ${text}` },
  );
}

/** For a caller that has no batch left to start. */
export function isBranchReviewDue(session: Session, content: string, now: number): boolean {
  return (
    hasBranchToReview(session) &&
    timeLeft(session, now) >= TIME_NEEDED &&
    latestBranchReviews(session).length < MAX_BRANCH_ROUNDS &&
    session.branch_reviews.at(-1)?.content !== content
  );
}

/** Blocking findings on this very content that the author has not answered. */
export function missingBranchFixes(session: Session, content: string): MissingProof[] {
  if (session.branch_reviews.at(-1)?.content !== content) return [];
  return standingFindings(session)
    .filter(({ batch, severity, state }) => batch === null && severity === 'blocking' && state === 'open')
    .map((finding) => ({
      id: 'finding',
      message: shorten(describeFinding(finding), 240),
      fix: `fix it, or: elves review answer ${finding.id} disputed "WHY"`,
      command: 'elves gates run',
    }));
}
