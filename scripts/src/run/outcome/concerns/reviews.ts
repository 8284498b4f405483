// What reviewers and the judge said that still stands, and what none of them saw.
import type { Witness } from '../../../report/model';
import { standingFindings, type TrackedFinding } from '../../../review/findings';
import { standingVerdicts } from '../../../review/verdicts';
import type { Interlude, Session } from '../../../schemas/session';
import { listSome, sentence } from '../../../system/strings';
import { latestBranchReviews } from '../../requirements/branch-review';
import { type Concern, seen } from './kinds';

const BETWEEN = { entropy: 'in an entropy check', scout: 'while scouting' };

export const witnessOf = ({ independent }: { independent: boolean }): Witness => (independent ? 'reviewer' : 'agent');

/** Those on work that is on the branch. An open batch's are still the author's to deal with. */
export const findingsLeft = (session: Session): TrackedFinding[] =>
  standingFindings(session).filter(({ batch }) => batch === null || session.batches[batch - 1]?.proof);

function findingConcern(finding: TrackedFinding): Concern[] {
  const { severity, summary, reproduced, file, line, batch, answer, review } = finding;
  if (severity === 'note' && !reproduced) return [];
  return [
    {
      kind: severity === 'blocking' || reproduced ? 'bug' : 'review-warning',
      by: witnessOf(review),
      batch,
      text: reproduced ? `${sentence(summary)} Reproduced: ${sentence(reproduced)}` : summary,
      place: file && (line ? `${file}:${line}` : file),
      said: answer && `${answer.state}: ${answer.text}`,
    },
  ];
}

/** What the last review of the whole branch says that the plan asks for and the branch lacks. */
export function branchShortfalls({ branch_reviews: reviews }: Session): Concern[] {
  const review = reviews.at(-1);
  if (!review) return [];
  const unmet = review.criteria.filter(({ met }) => !met);
  return unmet.map(({ text, evidence }) => ({
    kind: 'bug',
    by: witnessOf(review),
    text: `The branch falls short of this: ${sentence(text)} ${sentence(evidence)}`,
  }));
}

/** Work between batches that no independent review of the whole branch has covered. */
export const unreviewedInterludes = ({ interludes, branch_reviews: reviews }: Session): Interlude[] =>
  interludes.filter(
    ({ at, content, files }) =>
      files.length > 0 &&
      !reviews.some((review) => review.independent && (review.at > at || review.content === content)),
  );

function unreviewed(session: Session): Concern[] {
  const { outcome, batches } = session;
  const later = latestBranchReviews(session);
  const isLacking = outcome && batches.some(({ proof }) => proof) && !later.some(({ independent }) => independent);
  const since = session.branch_reviews.length > later.length ? ', after the last of the work' : '';
  const lack =
    later.length > 0 ? 'Only its author reviewed the whole branch' : 'There was no review of the whole branch';
  return [
    // The headline names what changed after the last batch.
    ...unreviewedInterludes(session).flatMap(({ kind, files }) =>
      kind === 'ready' ? [] : seen('unreviewed', `Changed ${BETWEEN[kind]}, under the gates: ${listSome(files, 8)}`),
    ),
    ...(isLacking ? [seen('unreviewed', `${lack} against the whole plan${since}.`)] : []),
  ];
}

/** Only the last word on each intention, so that a warning which a later verdict lifted is not shown. */
function warnVerdicts({ constitution, batches, judgements }: Session): Concern[] {
  const intentions = new Map(constitution?.intentions.map(({ id, text }) => [id, text]));
  const given = [...batches.filter(({ proof }) => proof), { id: null, judgements }]
    .flatMap(({ id, judgements: own }) => own.map((judgement) => ({ ...judgement, batch: id })))
    .sort((a, b) => a.at.localeCompare(b.at));
  return [...standingVerdicts(given).values()].flatMap((standing): Concern[] => {
    const judgement = given.find(({ verdicts }) => verdicts.includes(standing));
    if (standing.verdict !== 'WARN' || !judgement) return [];
    const { intention, reason, answer } = standing;
    const text = `WARN on "${intentions.get(intention)?.split('\n')[0] ?? intention}": ${sentence(reason)}`;
    return [{ kind: 'warn', by: witnessOf(judgement), batch: judgement.batch, text, said: answer }];
  });
}

export const reviewConcerns = (session: Session): Concern[] => [
  ...findingsLeft(session).flatMap(findingConcern),
  ...branchShortfalls(session),
  ...warnVerdicts(session),
  ...unreviewed(session),
];
