// What the tools found, and the questions that it leaves for the reviewer.
import { MEANING } from '../../evidence/describe';
import type { GateResult } from '../../gates/types';
import type { Batch } from '../../schemas/batch';
import type { Gap } from '../../schemas/evidence';
import type { Session } from '../../schemas/session';
import { count, listSome, sentence, shorten } from '../../system/strings';
import { challengeOf, changesPinnedBehaviour, hasUnexplainedChange, PINNED_CHANGE } from '../requirements/evidence';
import type { Facts } from '../requirements/facts';
import { findingsForReviewer } from '../requirements/integrity-findings';
import { redAtStart, waiverFor } from '../requirements/waiver-rules';
import { section } from './brief-parts';

const GAPS_SHOWN = 40;

/** The changes of pinned behaviour that an independent reviewer may tie to a task. */
export const tieableIds = (session: Session, batch: Batch, facts: Facts): string[] => [
  ...(changesPinnedBehaviour(batch, facts.content) ? [PINNED_CHANGE] : []),
  ...findingsForReviewer(session, facts, batch).map(({ id }) => id),
];

/** A pass says nothing of the tests that were skipped. */
export const describeStatus = ({ status, totals }: GateResult): string =>
  totals?.skipped ? `${status}, with ${count(totals.skipped, 'test')} skipped` : status;

export function describeGate(session: Session, result: GateResult, batch: Batch | undefined): string {
  const { name, status } = result;
  const waiver = waiverFor(session, result, batch);
  if (status === 'passed') return `${name}: ${describeStatus(result)}`;
  if (!waiver) return `${name}: ${status}${redAtStart(session, name, batch) ? '; it was red before the run' : ''}`;
  const excused = waiver.failures.length > 0 ? ` (${listSome(waiver.failures, 8)})` : '';
  return waiver.grounds === 'red-at-start'
    ? `${name}: red before the run, and set aside${excused}. Those failures are not this work's, and are no finding.`
    : `${name}: failed, and is waived${excused}`;
}

const gapLine = ({ id, file, line, code, message, answer }: Gap): string =>
  `${id}: ${file}:${line} \`${shorten(code.trim(), 160)}\`. ${sentence(message)} ${answer ? `The author answers: ${answer}` : 'The author has not answered.'}`;

export function evidenceSections(session: Session, batch: Batch, facts: Facts): string[] {
  const challenge = challengeOf(batch, facts.content);
  const { gaps = [], broken = [], guards = [] } = challenge ?? {};
  const shown = [...gaps.filter(({ answer }) => answer), ...gaps.filter(({ answer }) => !answer).slice(0, GAPS_SHOWN)];
  const wasAccepted = ({ id }: Gap): boolean =>
    batch.reviews.at(-1)?.gaps.some((verdict) => verdict.id === id && verdict.accepted) ?? false;
  const pinned = hasUnexplainedChange(batch, session, facts.content)
    ? [
        `${PINNED_CHANGE}: tests from before the batch fail on its code${broken.length > 0 ? `: ${listSome(broken, 12)}` : ''}`,
      ]
    : [];
  return [
    ...section(
      'Evidence that the tests notice this work',
      [
        challenge ? `Result: ${challenge.evidence} (${MEANING[challenge.evidence]}). ${challenge.reason ?? ''}` : '',
        challenge?.new_tests === 'fail' ? 'Elves ran the new tests on the old code, and saw a failure.' : '',
        guards.length > 0
          ? `These checks pass on the old code too (beside the new documents and settings), so they do not show the code: ${guards.join(', ')}`
          : '',
      ].filter(Boolean),
    ),
    ...section(
      'Gaps in the evidence',
      [
        ...shown.map(
          (gap) => gapLine(gap) + (wasAccepted(gap) ? ' The last round accepted it; say so again if it holds.' : ''),
        ),
        ...(gaps.length > shown.length ? [count(gaps.length - shown.length, 'more gap')] : []),
      ],
      'No test noticed these. Judge each answer, and accept it only if you have checked that it is true: ' +
        'add `"gaps": [{"id": "ID", "accepted": true, "reason": "WHY"}]`. Work that is missing is a blocking finding.',
    ),
    ...section(
      'Behaviour that tests had pinned, and that has changed',
      [
        ...pinned,
        ...findingsForReviewer(session, facts, batch).map(
          ({ id, file, line, message }) => `${id}: ${file}:${line} ${message}`,
        ),
      ],
      'Where a task of the plan calls for the change, add `"changes": [{"id": "ID", "task": "THE WORDS OF THAT TASK"}]`. ' +
        'Where none does, it is a regression, and a blocking finding.',
    ),
  ];
}
