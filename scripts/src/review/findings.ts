// Each finding's id and state, worked out from the reviews in the order in which they were given.
import type { Batch } from '../schemas/batch';
import type { ReviewFinding } from '../schemas/review';
import type { FindingAnswer, Review, StoredFinding } from '../schemas/review-record';
import type { Session } from '../schemas/session';
import { oneLine, sentence } from '../system/strings';
import { placeOf, shortfallsOf } from './rounds';

export type Reviewed = Pick<Session, 'batches' | 'branch_reviews'>;

export interface TrackedFinding extends ReviewFinding {
  id: string;
  /** Null for a finding on the whole branch. */
  batch: number | null;
  state: 'open' | FindingAnswer['state'];
  /** The author's last answer. Beside the state `open`, it is one that the reviewer did not accept. */
  answer?: FindingAnswer;
  /** A later review has let it go. */
  isSettled: boolean;
  /** The review that last gave it, and its entry there. */
  review: Review;
  entry: StoredFinding;
}

const SEVERITIES: ReviewFinding['severity'][] = ['blocking', 'warning', 'note'];

/** For each of one review's findings, the id of the one that it repeats, by id or by its words; else a new id, as F2.1. */
export function identifyAll(
  findings: ReviewFinding[],
  batch: number | null,
  known: Map<string, TrackedFinding>,
): string[] {
  const taken = new Set<string>();
  const earlier = [...known.values()];
  let n = 0;
  const newId = (): string => {
    do n++;
    while (known.has(`F${batch ?? 0}.${n}`));
    return `F${batch ?? 0}.${n}`;
  };
  return findings.map(({ id: named, summary, file }) => {
    const free = earlier.filter(({ id }) => !taken.has(id));
    const repeated =
      free.find(({ id }) => id === named?.trim().toUpperCase()) ??
      free.find((other) => other.batch === batch && other.summary === summary && other.file === file);
    const id = repeated?.id ?? newId();
    taken.add(id);
    return id;
  });
}

/** A reviewer gives again each finding that still holds, so silence lets one go, if anything has happened since. */
function passOver(finding: TrackedFinding, review: Review): void {
  const isUnchanged = review.content === finding.review.content;
  if (finding.state === 'open') {
    if (isUnchanged && finding.severity !== 'blocking') return;
    finding.state = isUnchanged ? 'disputed' : 'fixed';
  }
  // An author cannot win an argument with an independent reviewer by reviewing again.
  finding.isSettled ||= finding.state === 'fixed' || review.independent || !finding.review.independent;
}

/** Every finding of the run, by id. */
export function trackFindings({ batches, branch_reviews: whole }: Reviewed): Map<string, TrackedFinding> {
  const given = [
    ...batches.flatMap(({ id, reviews }) => reviews.map((review) => ({ batch: id as number | null, review }))),
    ...whole.map((review) => ({ batch: null, review })),
  ].sort((a, b) => a.review.at.localeCompare(b.review.at));
  const known = new Map<string, TrackedFinding>();
  for (const { batch, review } of given) {
    // The first release stored no ids.
    const ids = identifyAll(review.findings, batch, known).map((id, i) => review.findings[i]?.id ?? id);
    for (const finding of known.values()) {
      if (review.fixed.includes(finding.id)) Object.assign(finding, { state: 'fixed', isSettled: true });
      else if (finding.batch === batch && !ids.includes(finding.id)) passOver(finding, review);
    }
    for (const [i, entry] of review.findings.entries()) {
      const id = ids[i] as string;
      const answer = entry.answer ?? known.get(id)?.answer;
      known.set(id, {
        ...entry,
        id,
        batch,
        state: entry.answer?.state ?? 'open',
        answer,
        isSettled: false,
        review,
        entry,
      });
    }
  }
  return known;
}

const isUnsettled = ({ state, isSettled }: TrackedFinding): boolean =>
  state === 'open' || state === 'deferred' || (state === 'disputed' && !isSettled);

/** Those on work that is on the branch or under way: a blocked batch took its faults with it. */
export const liveFindings = (session: Reviewed): TrackedFinding[] =>
  [...trackFindings(session).values()].filter(
    ({ batch }) => batch === null || ['complete', 'in_progress'].includes(session.batches[batch - 1]?.status ?? ''),
  );

/** Those that nobody has fixed or withdrawn, the gravest first. */
export const standingFindings = (session: Reviewed): TrackedFinding[] =>
  liveFindings(session)
    .filter(isUnsettled)
    .sort((a, b) => SEVERITIES.indexOf(a.severity) - SEVERITIES.indexOf(b.severity));

/** The whole of a finding, on one line. */
export function describeFinding(finding: TrackedFinding): string {
  const { id, severity, summary, reproduced, state, answer } = finding;
  const words = [
    `${id} ${severity}: ${placeOf(finding)}${reproduced || answer ? sentence(summary) : summary}`,
    reproduced && `Reproduced: ${sentence(reproduced)}`,
    answer && `The author, "${answer.state}": ${sentence(answer.text)}`,
    answer && state === 'open' && 'The reviewer gave it again.',
  ];
  return oneLine(words.filter(Boolean).join(' '));
}

/** What the last review of a batch, or with none of the whole branch, leaves for the author to do. */
export function findingLines(session: Reviewed, batch?: Batch): string[] {
  const review = (batch?.reviews ?? session.branch_reviews).at(-1);
  const open = standingFindings(session).filter(
    (finding) => finding.batch === (batch?.id ?? null) && finding.severity !== 'note',
  );
  const lines = (severity: ReviewFinding['severity']): string[] =>
    open.filter((finding) => finding.severity === severity).map(describeFinding);
  return [...lines('blocking'), ...(review ? shortfallsOf(review).map(oneLine) : []), ...lines('warning')];
}
