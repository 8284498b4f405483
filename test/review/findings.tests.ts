import { describe, expect, test } from 'vitest';
import validateReview from '../../scripts/src/generated/validate-review';
import { findingLines, standingFindings, trackFindings } from '../../scripts/src/review/findings';
import { isBranchReviewDue, missingBranchFixes } from '../../scripts/src/run/requirements/branch-review';
import { findFalseCitations, withPlainPlace } from '../../scripts/src/run/review/citations';
import { plainFinding } from '../../scripts/src/run/review/input';
import { identifyReader } from '../../scripts/src/run/review/reader';
import { validated } from '../../scripts/src/system/validate';
import { commitAll, repository, write } from '../helpers/repo';
import { at, night, pending, proved, reviewOf, time } from '../report/sample';

const found = (severity, more = {}) => ({ severity, summary: 'It loses a penny', file: 'a.ts', ...more });
const answered = (state) => ({ answer: { at: at(2), state, text: 'Because' } });
const round = (minute, content, findings = [], more = {}) => reviewOf(minute, { content, findings, ...more });
const after = (...reviews) => night({ batches: [proved(1, { reviews })], branch_reviews: [] });
const own = { independent: false };

describe("a finding's state", () => {
  test.each([
    ['open', true, 'nobody has spoken since', found('warning'), undefined],
    ['fixed', false, 'the next round, of new content, leaves it out', found('blocking'), round(3, 'b')],
    ['open', true, 'a second pass over the same content leaves a warning out', found('warning'), round(3, 'a')],
    ['disputed', false, 'the reviewer withdraws it with nothing changed', found('blocking'), round(3, 'a')],
    ['disputed', true, 'the author disputes it', found('warning', answered('disputed')), undefined],
    ['disputed', false, 'a reviewer accepts that', found('blocking', answered('disputed')), round(3, 'a')],
    ['disputed', true, 'only the author accepts that', found('blocking', answered('disputed')), round(3, 'a', [], own)],
    [
      'deferred',
      true,
      'it was put off, and the next round passes',
      found('warning', answered('deferred')),
      round(3, 'b'),
    ],
    ['open', true, 'a fix did not work', found('blocking', answered('fixed')), round(3, 'b', [found('blocking')])],
  ])('is %s (still standing: %s) when %s', (state, stands, _, finding, next) => {
    const session = after(round(1, 'a', [finding]), ...(next ? [next] : []));
    expect([...trackFindings(session).values()]).toMatchObject([{ id: 'F1.1', state }]);
    expect(standingFindings(session)).toHaveLength(stands ? 1 : 0);
  });

  test('outlasts its batch until a later reviewer names it as fixed', () => {
    const first = proved(1, { reviews: [round(1, 'a', [found('warning')])] });
    const standing = (more) =>
      standingFindings(night({ batches: [first, proved(2, { reviews: [round(80, 'b', [], more)] })] }));
    expect(standing({})).toMatchObject([{ id: 'F1.1', batch: 1 }]);
    expect(standing({ fixed: ['F1.1'] })).toEqual([]);
  });

  test('goes with a batch that was taken off the branch', () => {
    const reviews = [round(1, 'a', [found('blocking')])];
    expect(standingFindings(night({ batches: [pending(1, { status: 'blocked', reviews })] }))).toEqual([]);
  });
});

test('the same words about two lines are two findings', () => {
  const both = [found('warning', { line: 1 }), found('warning', { line: 9 })];
  expect([...trackFindings(after(round(1, 'a', both), round(2, 'b', both))).keys()]).toEqual(['F1.1', 'F1.2']);
});

test('the author is given the warnings in full beside the objection', () => {
  const summary = `It ${'really '.repeat(80)}overflows`;
  const session = after(round(1, 'a', [found('note'), found('warning', { summary })], { docs_current: false }));
  expect(findingLines(session, session.batches[0])).toEqual([
    'the docs are not current',
    `F1.2 warning: a.ts: ${summary}`,
  ]);
});

describe('the review of the whole branch', () => {
  test.each([
    [true, 'all batches are done', [], 200],
    [false, 'the deadline is near', [], 535],
    [false, 'this content has had it', [round(140, 'c')], 200],
    [true, 'the content has changed since', [round(140, 'b')], 200],
    [false, 'it has had two rounds', [round(140, 'a'), round(150, 'b')], 200],
    [true, 'a batch came after both', [round(61, 'a'), round(62, 'b')], 200],
  ])('is due: %s, when %s', (isDue, _, reviews, minute) => {
    expect(isBranchReviewDue(night({ branch_reviews: reviews }), 'c', time(minute))).toBe(isDue);
  });

  test('is not due with a batch open, or with none proved', () => {
    for (const batches of [[proved(1), pending(2, { status: 'in_progress' })], [pending(1, { status: 'blocked' })]])
      expect(isBranchReviewDue(night({ batches, branch_reviews: [] }), 'c', time(200))).toBe(false);
  });

  test('holds the end only with a blocking finding on this content that has no answer', () => {
    const held = (content, finding) =>
      missingBranchFixes(night({ branch_reviews: [round(140, content, [finding])] }), 'c').length;
    expect([
      held('c', found('blocking')),
      held('b', found('blocking')),
      held('c', found('warning')),
      held('c', found('blocking', answered('disputed'))),
    ]).toEqual([1, 0, 0, 0]);
  });
});

describe('a cited place', () => {
  const root = repository({ 'src/a b.ts': 'one\ntwo\n', 'gone.ts': 'one\n' });
  commitAll(write(root, { 'gone.ts': null }));

  test.each([
    ['src/a b.ts', 2, undefined],
    ['./src/a b.ts:2-3', undefined, undefined],
    [`${root}/src/a b.ts`, 1, undefined],
    ['gone.ts', 1, undefined],
    ['src/', undefined, undefined],
    ['src/a b.ts', 40, 'src/a b.ts has no line 40'],
    ['src/a b.ts:40', undefined, 'src/a b.ts has no line 40'],
    ['src', 3, 'there is no file src'],
    ['src/c.ts', 1, 'there is no file src/c.ts'],
    ['../elsewhere.ts', 1, 'there is no file ../elsewhere.ts'],
  ])('%# is checked against the work and what it replaced', (file, line, problem) => {
    const finding = withPlainPlace(root, found('note', { file, line }));
    expect(findFalseCitations(root, [finding], ['HEAD', 'HEAD~'])).toEqual([problem]);
  });
});

test.each([
  ['subagent', true],
  ['a fresh agent', true],
  ['the agent', false],
  ['Self-review', false],
  ['me', false],
  [' ', false],
])('a review by "%s" is independent: %s', (name, independent) => {
  expect(identifyReader('c', name).independent).toBe(independent);
});

test.each([
  [true, 'yes'],
  ['No items: total([]) throws', 'No items: total([]) throws'],
  ...[false, null, ' ', 'No.', 'N/A', 'Not reproduced', "couldn't run it here"].map((said) => [said, undefined]),
])('"reproduced": %j is taken as %j', (said, reproduced) => {
  const { findings } = validated(
    validateReview,
    { findings: [found('note', { id: 1, reproduced: said })], criteria: [], docs_current: true },
    'It',
  );
  expect(plainFinding(findings[0])).toEqual(found('note', { reproduced }));
});
