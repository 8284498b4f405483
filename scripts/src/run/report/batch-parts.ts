// What was said and seen of a batch, each part under the name of whoever vouches for it.
import { type BatchReport, EVIDENCE_WORDS } from '../../report/model';
import type { TrackedFinding } from '../../review/findings';
import { placeOf } from '../../review/rounds';
import type { Batch } from '../../schemas/batch';
import type { Review } from '../../schemas/review-record';
import type { Note } from '../../schemas/session';
import { count, listSome, sentence } from '../../system/strings';
import { witnessOf } from '../outcome/concerns/reviews';
import { challengeOf, evidenceOf, openGaps } from '../requirements/evidence';

type Part = BatchReport['parts'][number];

const OLD_TESTS = { pass: 'The old tests pass on the new code.', fail: 'Old tests fail on the new code.', unrun: '' };
const NEW_TESTS = {
  pass: 'The new tests pass on the old code too.',
  fail: 'New tests fail on the old code.',
  unrun: '',
};

function evidenceLines(batch: Batch): string[] {
  const challenge = batch.proof ? challengeOf(batch) : undefined;
  if (!challenge) return [];
  const { old_tests: old, new_tests: now, faults, guards = [], reason, gaps } = challenge;
  const open = openGaps(batch);
  const tried = faults ? faults.noticed + faults.unnoticed : 0;
  return [
    `Result: ${EVIDENCE_WORDS[evidenceOf(batch) ?? 'unmeasured']}.${reason ? ` ${sentence(reason)}` : ''}`,
    `${NEW_TESTS[now]} ${OLD_TESTS[old]}`.trim(),
    tried > 0 ? `The tests noticed ${faults?.noticed} of ${count(tried, 'planted fault')}.` : '',
    guards.length > 0
      ? `The check of ${listSome(guards, 8)} shows only that nothing broke: it does not need the new code to pass.`
      : '',
    ...gaps.map(
      (gap) =>
        `${gap.file}:${gap.line}: ${sentence(gap.message)}${open.includes(gap) ? '' : " The reviewer accepted the author's answer."}`,
    ),
  ].filter(Boolean);
}

function criterionLines({ contract, reviews }: Batch): string[] {
  const judged = new Map(reviews.at(-1)?.criteria.map((criterion) => [criterion.id, criterion]));
  return (contract?.criteria ?? []).map(({ id, text }) => {
    const verdict = judged.get(id);
    const result = verdict ? `${verdict.met ? 'Met' : 'Not met'}: ${verdict.evidence}` : 'Not reviewed.';
    return `${id}. ${sentence(text)}\n${result}`;
  });
}

export function roundLine({ by, findings, docs_current: hasDocs }: Review, index: number): string {
  const found = findings.length > 0 ? count(findings.length, 'finding') : 'no findings';
  return `Round ${index + 1}, by ${by}: ${found}${hasDocs ? '' : '; the docs were not current'}.`;
}

export const findingLine = (finding: TrackedFinding): string =>
  `${finding.id}, ${finding.severity}, ${finding.state}: ${placeOf(finding)}${finding.summary}`;

/** Each finding once, with what became of it, under the kind of reviewer that gave it. */
function reviewParts({ reviews }: Batch, findings: TrackedFinding[]): Part[] {
  return [true, false].map((independent) => ({
    heading: independent ? 'Review' : 'Self-review',
    by: witnessOf({ independent }),
    lines: [
      ...reviews.flatMap((review, i) => (review.independent === independent ? roundLine(review, i) : [])),
      ...findings.filter(({ review }) => review.independent === independent).map(findingLine),
    ],
  }));
}

function verdictLines({ judgements }: Batch): string[] {
  const latest = new Map(judgements.flatMap(({ verdicts }) => verdicts.map((verdict) => [verdict.intention, verdict])));
  const given = [...latest.values()].filter(({ verdict }) => verdict !== 'UNCHANGED');
  const untouched = latest.size - given.length;
  return [
    ...given.map(({ intention, verdict, reason }) => `${verdict} on ${intention}: ${reason}`),
    ...(untouched > 0 ? [`UNCHANGED for ${count(untouched, 'intention')}.`] : []),
  ];
}

export const noteLine = ({ kind, text }: Note): string => `${kind.charAt(0).toUpperCase()}${kind.slice(1)}: ${text}`;

export function partsOf(batch: Batch, notes: Note[], findings: TrackedFinding[]): Part[] {
  const { contract, scope, reviews, judgements } = batch;
  const builtOn = (contract?.build_on ?? []).map((text) => `Builds on: ${text}`);
  const answers = [
    ...findings.map(({ id, answer }) => ({ id, text: answer?.text })),
    ...(batch.challenge?.gaps ?? []).map(({ file, line, answer }) => ({ id: `${file}:${line}`, text: answer })),
  ];
  const nobody = { independent: false };
  const parts: Part[] = [
    { heading: 'Evidence', by: 'tools', lines: evidenceLines(batch) },
    { heading: 'Tasks', by: 'plan', lines: scope.tasks },
    { heading: 'Contract', by: 'agent', lines: [...(contract?.behaviors ?? []), ...builtOn] },
    { heading: 'Criteria', by: witnessOf(reviews.at(-1) ?? nobody), lines: criterionLines(batch) },
    ...reviewParts(batch, findings),
    { heading: 'Answers', by: 'agent', lines: answers.flatMap(({ id, text }) => (text ? `${id}: ${text}` : [])) },
    { heading: 'Judge', by: witnessOf(judgements.at(-1) ?? nobody), lines: verdictLines(batch) },
    { heading: 'Try it', by: 'agent', lines: contract?.try_it ?? [] },
    { heading: 'Notes', by: 'agent', lines: notes.map(noteLine) },
  ];
  return parts.filter(({ lines }) => lines.length > 0);
}
