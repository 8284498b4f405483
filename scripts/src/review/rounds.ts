// What a batch's reviews say about the present content.
import type { Batch } from '../schemas/batch';
import type { Review } from '../schemas/review-record';
import type { MissingProof } from '../system/missing';
import { oneLine, shorten } from '../system/strings';

export const MAX_ROUNDS = 5;

const REVIEW_AGAIN = 'elves review brief';

export const placeOf = ({ file, line }: { file?: string; line?: number }): string =>
  file ? `${file}${line ? `:${line}` : ''}: ` : '';

/** A review's objections other than its findings. */
export const shortfallsOf = ({ criteria, docs_current: isCurrent }: Review): string[] => [
  ...criteria.filter(({ met }) => !met).map(({ id, evidence }) => `criterion ${id} is not met: ${evidence}`),
  ...(isCurrent ? [] : ['the docs are not current']),
];

export function objectionsOf(review: Review): string[] {
  return [
    ...review.findings
      .filter(({ severity }) => severity === 'blocking')
      .map((finding) => `blocking: ${placeOf(finding)}${finding.summary}`),
    ...shortfallsOf(review),
  ];
}

/** They hold nothing open, but the author should weigh them and the person will see those that remain. */
export const warningsOf = ({ findings }: Review): string[] =>
  findings
    .filter(({ severity }) => severity === 'warning')
    .map((finding) => `warning: ${placeOf(finding)}${finding.summary}`);

export const failedRounds = ({ reviews }: Batch): number =>
  reviews.filter((review) => objectionsOf(review).length > 0).length;

/** Clean reviews that are undone by more edits are a loop too, though a slower one. */
export const isOutOfRounds = (batch: Batch): boolean =>
  failedRounds(batch) >= MAX_ROUNDS || batch.reviews.length >= 2 * MAX_ROUNDS;

export function reviewGaps(batch: Batch, content: string): MissingProof[] {
  const review = batch.reviews.at(-1);
  if (!review) return [{ id: 'review', message: 'it has not been reviewed', fix: REVIEW_AGAIN }];
  if (review.content !== content)
    return [{ id: 'review', message: 'the content has changed since the last review', fix: REVIEW_AGAIN }];
  const judged = new Set(review.criteria.map(({ id, text }) => `${id} ${text}`));
  const unseen = (batch.contract?.criteria ?? []).filter(({ id, text }) => !judged.has(`${id} ${text}`));
  return [
    ...objectionsOf(review).map(
      (text): MissingProof => ({
        id: 'finding',
        message: shorten(oneLine(text), 240),
        fix: 'fix it, then: elves gates run',
        command: 'elves gates run',
      }),
    ),
    ...unseen.map(
      ({ id }): MissingProof => ({
        id: 'review',
        message: `the review says nothing of criterion ${id}`,
        fix: REVIEW_AGAIN,
      }),
    ),
  ];
}
