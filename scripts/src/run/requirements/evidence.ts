// What the experiments and the reviewer's word on their gaps say of a batch.
import { LEAST_BUDGET_SECONDS } from '../../evidence/budget';
import type { Batch } from '../../schemas/batch';
import type { Settings } from '../../schemas/config';
import type { Challenge, EvidenceLevel, Gap } from '../../schemas/evidence';
import type { Session } from '../../schemas/session';

/** The id under which a review accepts a change of pinned behaviour, among its verdicts on the gaps. */
export const PINNED_CHANGE = 'pinned';

type Waivers = Pick<Session, 'waivers'>;

/** The batch's experiments, unless they were run on other content than this or, by default, than was proved. */
export function challengeOf(batch: Batch, content = batch.proof?.content): Challenge | undefined {
  return content === undefined || batch.challenge?.content === content ? batch.challenge : undefined;
}

/** An author who accepts their own answer has only repeated it. A lane's review stands after its join. */
function acceptedIds({ reviews, lane }: Batch, content: string): Set<string> {
  const review = reviews.at(-1);
  const verdicts = review?.independent && (review.content === content || lane) ? review.gaps : [];
  return new Set(verdicts.filter(({ accepted }) => accepted).map(({ id }) => id));
}

/** The gaps that still count against the batch: those with no answer, or with one that no reviewer has accepted. */
export function openGaps(batch: Batch, content?: string): Gap[] {
  const challenge = challengeOf(batch, content);
  if (!challenge) return [];
  const accepted = acceptedIds(batch, challenge.content);
  return challenge.gaps.filter(({ id, answer }) => !(answer && accepted.has(id)));
}

/** The gaps that wait for the author. */
export const unansweredGaps = (batch: Batch, content?: string): Gap[] =>
  openGaps(batch, content).filter(({ answer }) => !answer);

/** Undefined for a batch that has had no experiments yet, or that an earlier release completed. */
export function evidenceOf(batch: Batch, content?: string): EvidenceLevel | undefined {
  const challenge = challengeOf(batch, content);
  if (!challenge) return batch.challenge && batch.proof ? 'unmeasured' : undefined;
  const isAnswered = challenge.gaps.length > 0 && openGaps(batch, content).length === 0;
  return isAnswered ? (challenge.if_answered ?? challenge.evidence) : challenge.evidence;
}

/** Whether time alone stands between the batch and a verdict, and it has not had more. A budget that the person set is theirs. */
export function isShortOfTime(batch: Batch, { proof }: Settings, content: string): boolean {
  const challenge = challengeOf(batch, content);
  const hasHadMore = (batch.evidence_budget ?? 0) > LEAST_BUDGET_SECONDS;
  if (challenge?.spent_budget === undefined || proof.budget_seconds !== undefined || hasHadMore) return false;
  return challenge.if_answered !== 'tested' && challenge.gaps.every(({ kind }) => kind !== 'placeholder');
}

/** Whether tests that passed before the batch fail on its code, for a good reason or not. */
export const changesPinnedBehaviour = (batch: Batch, content?: string): boolean =>
  challengeOf(batch, content)?.old_tests === 'fail';

/** A change of pinned behaviour is explained by an integrity waiver of the batch, or by an independent reviewer. */
export function hasUnexplainedChange(batch: Batch, { waivers }: Waivers, content?: string): boolean {
  const challenge = challengeOf(batch, content);
  if (challenge?.old_tests !== 'fail') return false;
  const isWaived = waivers.some((waiver) => waiver.kind === 'integrity' && waiver.batch === batch.id);
  return !isWaived && !acceptedIds(batch, challenge.content).has(PINNED_CHANGE);
}

/** What `proof.strict` asks of a batch before it completes. */
export function hasFullEvidence(batch: Batch, session: Waivers, content?: string): boolean {
  const level = evidenceOf(batch, content);
  return (level === 'tested' || level === 'no-code') && !hasUnexplainedChange(batch, session, content);
}

/** The batch that holds the experiments: another, for one that was done together with it. */
export const holderOf = (batch: Batch, { batches }: Pick<Session, 'batches'>): Batch =>
  batches.find(({ id }) => id === batch.done_with) ?? batch;

/** A batch that an earlier release completed has no experiments, and keeps the value that it had. */
export function isProved(batch: Batch, session: Waivers & Pick<Session, 'batches'>): boolean {
  const holder = holderOf(batch, session);
  return batch.proof !== null && (!holder.challenge || hasFullEvidence(holder, session));
}
