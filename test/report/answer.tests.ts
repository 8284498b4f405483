import { describe, expect, test } from 'vitest';
import { concernsOf } from '../../scripts/src/run/outcome/attention';
import { answerOf } from '../../scripts/src/run/outcome/headline';
import { inheritedReservations } from '../../scripts/src/run/outcome/reservations';
import { shortSummaryOf, summaryOf } from '../../scripts/src/run/outcome/summary';
import { figuresOf } from '../../scripts/src/run/report/figures';
import { upgradeFormat1 } from '../../scripts/src/run/session/format-1';
import { scoutItemId } from '../../scripts/src/run/session/scout-items';
import {
  at,
  challenge,
  eventfulNight,
  gap,
  gate,
  lint,
  night,
  pending,
  proved,
  ready,
  reported,
  reviewOf,
  waiver,
} from './sample';

const event = (kind, text, more = {}) => ({ at: at(5), kind, text, ...more });
const blocked = pending(2, { status: 'blocked', reason: 'no key' });
const skipped = pending(2, { status: 'skipped', reason: 'it is moot' });
const underWay = { outcome: null, ended_at: null, state: 'running' };
const delivered = { isGone: false, isUnpushed: false, changedSinceProof: [] };
const second = (more) => ({ batches: [proved(1), proved(2, more)] });
const tried = (more) => second({ challenge: challenge(more) });
const testChange = (nature) =>
  waiver({
    kind: 'integrity',
    grounds: 'plan',
    quote: 'Drop it',
    covers: [{ id: 'f', text: 'a.test.ts:1 x', nature }],
  });
const override = (change, by) => ({ gate_overrides: [{ name: 'lint', command: 'npm run lint', change, by }] });
const base = (more) => ({ base: { name: 'origin/main', commit: 'c', is_fetched: true, new_commits: 2, ...more } });
const amendment = (kind) => ({ at: at(5), kind, text: 'It is fast', why: 'There is no benchmark' });
const bug = { severity: 'blocking', summary: 'It loses a penny' };
const late = [ready([gate()], { files: ['a.ts'], content: 'later' })];

describe('can I merge this', () => {
  test('it is a plain yes only with every batch proved and nothing held back', () => {
    expect(answerOf(night(), delivered)).toMatchObject({ word: 'Yes', tone: 'good', points: [] });
  });

  test.each([
    ['Not yet', 'Batch 2 is begun', { ...underWay, batches: [proved(1), pending(2, { status: 'in_progress' })] }],
    ['Not yet', 'reason: no credit.', { ...underWay, state: 'stopped', events: [event('stop', 'no credit')] }],
    ['No', 'Not ready: test failed.', { outcome: { ready: false, reasons: ['test failed'] } }],
    ['Nothing to merge', 'Batches 1 and 2 are not done', { batches: [pending(1), blocked] }],
    ['Only if you test it', 'No test, build or linter', { interludes: [ready([])] }],
    ['Yes, but it is not the whole plan', 'Batch 2 is not done', { batches: [proved(1), blocked] }],
    ['With care', 'unproved commits', { batches: [proved(1), blocked], events: [event('stranded', '', { batch: 2 })] }],
    ['With care', 'with no proof', { batches: [pending(1, { status: 'complete' })] }],
    ['With care', 'Batch 2 is skipped', { batches: [proved(1), skipped], events: [event('skip', '', { batch: 2 })] }],
    ['With care', 'Still failing', { interludes: [ready([gate({ status: 'waived' })])] }],
    ['With care', 'Waived on the way: e2e', { waivers: [waiver()] }],
    ['With care', 'weakening of a test or gate', { waivers: [testChange('weakened')] }],
    ['With care', 'weakening of a test or gate', { waivers: [testChange(undefined)] }],
    ['With care', 'Batch 2 is untested', tried({ evidence: 'untested' })],
    ['With care', 'Batch 2 is only partly tested', tried({ evidence: 'partly', gaps: [gap()] })],
    ['With care', 'Batch 2 is unmeasured', tried({ evidence: 'unmeasured' })],
    ['With care', 'Batch 2 is unmeasured', tried({ content: 'other' })],
    ['With care', 'Batch 2 changes behaviour that tests had pinned', tried({ old_tests: 'fail' })],
    [
      'With care',
      'Batch 2 is self-reviewed',
      second({ reviews: [reviewOf(1), reviewOf(2, { independent: false, content: 'later' })] }),
    ],
    [
      'With care',
      'Batches 1 and 2 are untested',
      {
        batches: [
          proved(1, { challenge: challenge({ evidence: 'untested' }) }),
          proved(2, { done_with: 1, challenge: undefined, reviews: [] }),
        ],
      },
    ],
    ['With care', 'turned off: lint', override('off', 'project')],
    ['With care', 'replaced: lint', override('replaced', 'guide')],
    [
      'With care',
      'Dropped from the plan during the run: 2 batches, 1 check.',
      { plan_dropped: ['batch', 'check', 'batch'].map((kind, i) => ({ kind, batch: '', text: `${i}` })) },
    ],
    ['With care', 'left 1 criterion for you', second({ amendments: [amendment('carried')] })],
    ['With care', 'replaced 1 check', { amendments: [amendment('replaced')] }],
    [
      'With care',
      'The gate test: .*a new one could be among them',
      { interludes: [ready([gate({ status: 'waived', compared: 'count' })])] },
    ],
    ['With care', 'Not in a clone.*gen.ts', { missing_from_clones: [{ path: 'gen.ts', kind: 'ignored-source' }] }],
    [
      'With care',
      'nobody reviewed.*abc',
      { batches: [proved(1), { ...blocked, outside_commits: [{ commit: 'abc', subject: 'x' }] }] },
    ],
    [
      'With care',
      'From run 2026.*Batch 2 is untested',
      { earlier_reservations: inheritedReservations([night(tried({ evidence: 'untested' }))]) },
    ],
    ['With care', 'CI never ran', { ci: 'approval' }],
    ['With care', 'An agent wrote the plan', { plan_unapproved: true }],
    ['With care', '1 blocking finding', { branch_reviews: [reviewOf(399, { findings: [bug] })] }],
    [
      'With care',
      '1 blocking finding',
      { branch_reviews: [reviewOf(399, { criteria: [{ id: 'B1', text: 'It', met: false, evidence: 'No refunds' }] })] },
    ],
    [
      'Not as it stands',
      'in a.ts. To have that merged in and proved, run: elves revise',
      base({ conflicts: ['a.ts'] }),
    ],
    ['Yes', 'origin/main has moved on by 2 commits', base({})],
    [
      'With care',
      'Run again, and passing: test',
      {},
      { changedSinceProof: ['a.ts'], recheck: { passed: ['test'], failed: [] } },
    ],
    ['No', 'Failing now: test', {}, { changedSinceProof: ['a.ts'], recheck: { passed: [], failed: ['test'] } }],
    ['With care', 'None of the gates runs tests', { interludes: [ready([lint])] }],
    ['With care', 'after the last batch, with no review: a.ts', { interludes: late }],
    ['With care', 'excused by the agent: CI', { review_comments: [{ id: 'k', type: 'check', source: 'CI' }] }],
    ['With care', 'Checks have not finished', { events: [event('unheard', 'Checks have not finished: CI')] }],
    ['Once you commit it', 'in the working files', { no_commit: true }],
    ['Push it first', 'git push origin feat/payments', { remote: 'origin' }, { isUnpushed: true }],
    ['Not on this proof', 'a.ts', {}, { changedSinceProof: ['a.ts'] }],
    ['Yes', 'how it stood when the run ended', {}, { isGone: true }],
  ])('"%s", and it says "%s"', (word, point, session, delivery = {}) => {
    const answer = answerOf(night(session), { ...delivered, ...delivery });
    expect(answer.word).toBe(word);
    expect(answer.points.join('\n')).toMatch(new RegExp(point));
  });

  test.each([
    [
      'a change of behaviour that the plan asked for',
      { ...tried({ old_tests: 'fail' }), waivers: [{ ...testChange('changed'), batch: 2 }] },
    ],
    [
      "the author's own pass after an independent one",
      second({ reviews: [reviewOf(1), reviewOf(2, { independent: false })] }),
    ],
    ['a batch that only verifies', tried({ evidence: 'no-code' })],
    ['a batch of an earlier release', second({ challenge: undefined })],
    ['a batch done together with a sound one', second({ done_with: 1, challenge: undefined, reviews: [] })],
    [
      'a batch that the person dropped',
      { batches: [proved(1), { ...skipped, dropped: true }], events: [event('skip', '', { batch: 2 })] },
    ],
    [
      'a waiver of a batch that was taken out',
      { batches: [proved(1), skipped], waivers: [{ ...testChange('weakened'), batch: 2 }] },
    ],
    ["the repository's own command for a gate", override('replaced', 'project')],
    ['a repository with no CI', { ci: 'none' }],
    ['no review of the whole branch', { branch_reviews: [] }],
    [
      'a late change that the review of the branch saw',
      { interludes: late, branch_reviews: [reviewOf(399, { content: 'later' })] },
    ],
  ])('%s is no reservation', (_, session) => {
    expect(answerOf(night(session), delivered)).toMatchObject({ word: 'Yes', points: [] });
  });

  test('an unmeasured batch says what was learnt before the time ran out', () => {
    const cut = { evidence: 'unmeasured', reason: 'Time ran out', faults: { noticed: 0, unnoticed: 0, untried: 3 } };
    expect(shortSummaryOf(night(tried(cut)))).toContain('although its new tests fail on the old code: Time ran out');
    expect(shortSummaryOf(night(tried({ ...cut, new_tests: 'unrun' })))).not.toContain('although');
    const batches = [proved(1, { challenge: challenge() }), proved(2, { challenge: challenge(cut) })];
    expect(figuresOf(night({ batches }), 0)).toContainEqual({
      label: 'Planted faults',
      value: '4 of 4',
      note: 'noticed by the tests; 3 more not tried; none tried in batch 2',
    });
  });

  test('a batch that the plan set aside is told, but is not put down to the agent', () => {
    const summary = shortSummaryOf(night({ batches: [proved(1), skipped] }));
    expect(summary).toBe(
      'Ready for your review: 1 of 2 batches complete, 1 skipped.\n- Batch 2 (Part 2) was skipped: it is moot.',
    );
  });

  test('a run that has long been silent is not simply under way', () => {
    expect(reported(night(underWay)).answer.points).toEqual([]);
    expect(reported(night({ ...underWay, interludes: [], branch_reviews: [] })).answer.points[0]).toContain(
      'recorded for 5h 50m',
    );
  });
});

describe('what needs the eyes', () => {
  test("what could hurt comes first, and the author's words are kept apart from a reviewer's and the tools'", () => {
    expect(concernsOf(eventfulNight()).map(({ kind, by, said }) => `${kind} ${by}${said ? '+said' : ''}`)).toEqual([
      ...['untested tools', 'waiver tools+said', 'review-warning reviewer+said', 'warn reviewer+said', 'blocked tools'],
      ...['deviation agent', 'manual plan', 'unreviewed tools', 'unreviewed tools', 'changed-test tools+said'],
      ...['denied tools', 'feedback tools+said', 'decision agent'],
    ]);
  });

  test('a branch that had no review as a whole is told of', () => {
    expect(shortSummaryOf(night({ branch_reviews: [] }))).toContain('There was no review of the whole branch');
  });

  test('a waiver that every batch needed is said once', () => {
    expect(concernsOf(night({ waivers: [waiver(), waiver({ batch: 2 })] }))).toMatchObject([{ batch: null }]);
  });

  test('a warning that a later verdict lifted is not shown', () => {
    const judged = (minute, verdict) => ({
      judgements: [
        { at: at(minute), by: 'a judge', content: 'c', verdicts: [{ intention: 'i', verdict, reason: 'x' }] },
      ],
    });
    const kindsAfter = (verdict) =>
      concernsOf(night({ batches: [proved(1, judged(1, 'WARN')), proved(2, judged(2, verdict))] })).map(
        ({ kind }) => kind,
      );
    expect([kindsAfter('PASS'), kindsAfter('UNCHANGED')]).toEqual([[], ['warn']]);
  });

  test("a blocked batch's command survives a long reason and a long list", () => {
    const batches = [proved(1), { ...blocked, reason: 'why '.repeat(400), question: 'Which key?' }];
    const findings = Array.from({ length: 30 }, (_, i) => ({ severity: 'warning', summary: `Odd ${i}` }));
    expect(shortSummaryOf(night({ batches, branch_reviews: [reviewOf(399, { findings })] }))).toMatch(
      /It asks you: Which key\?\n.*elves revise --batch 2 "ANSWER"/,
    );
  });

  test('a skipped test is not counted as one that fails', () => {
    const totals = { total: 10, passed: 8, failed: 0, skipped: 2 };
    const { finalGates } = reported(night({ interludes: [ready([gate({ totals })])] }));
    expect(finalGates[0].result).toBe('8 of 8 tests passing, 2 skipped, 42s');
  });

  test('a scout item is left over unless that very item was done', () => {
    const notes = ['Remove a', 'Remove a and b'].map((text) => ({ at: at(1), kind: 'scout', text }));
    const done = ready([gate()], { kind: 'scout', item: scoutItemId('Remove a and b'), summary: 'Remove a and b' });
    expect(reported(night({ notes, interludes: [done] })).left[0].remarks).toMatchObject([{ text: 'Remove a' }]);
  });

  test.each([
    [[event('rollback', 'Batch 1 (A) was rolled back: it was wrong')], { said: 'it was wrong' }],
    [[event('stranger', 'Someone left a comment: https://example.invalid/1')], { url: 'https://example.invalid/1' }],
    [Array(3).fill(event('denied', 'The guard denied (clean): git clean -f')), { code: 'git clean -f' }],
  ])('an event of format 1 is taken apart, and told once: %#', (events, parts) => {
    const session = night({ events });
    upgradeFormat1(session);
    expect(concernsOf(session)).toMatchObject([parts]);
  });

  test('only the last answer to a comment counts', () => {
    const answers = ['deferred', 'intentional', 'fixed'].map((disposition) => ({ id: 'c', disposition }));
    const { attention, left, besides } = reported(
      night({ review_comments: answers, branch_reviews: [], outcome: null }),
    );
    expect([...attention, ...left, ...besides].map(({ heading }) => heading)).toEqual(['Feedback that was fixed']);
  });

  test('a reason with no full stop does not run into the next sentence', () => {
    const session = night({ batches: [proved(1), { ...blocked, kept_refs: ['refs/elves/x'] }] });
    expect(shortSummaryOf(session)).toContain('no key. Its work is kept on: refs/elves/x');
  });

  test('the closing summary says why a batch was never started', () => {
    const batches = [proved(1), blocked, pending(3, { depends_on: [2] })];
    expect(shortSummaryOf(night({ batches }))).toContain('Batch 3 (Part 3) was not started: it needs batch 2.');
  });

  test('the closing commit closes no issue and mentions nobody', () => {
    const notes = [{ at: at(1), kind: 'decision', text: 'This fixes #12 and GH-13, as @someone asked' }];
    expect(summaryOf(night({ notes }))).not.toMatch(/#12|GH-13|@someone/);
  });
});

test('a stop is a wait until the run is taken up, and no wait outlasts the run', () => {
  const events = [
    event('stop', 'lunch', { at: at(10) }),
    event('resume', 'on', { at: at(40) }),
    event('wait', 'limit', { at: at(400), until: at(900) }),
  ];
  expect(reported(night({ events })).timeline.waits.map(({ from, to }) => (to - from) / 60_000)).toEqual([30, 10]);
});

test('a revised run says what has changed since the person last looked', () => {
  const revision = {
    at: at(130),
    from_commit: 'c',
    ended_at: at(125),
    request: 'Use pounds',
    added: [3],
    retried: [4],
  };
  const batches = [
    proved(1),
    { ...skipped, dropped: true },
    proved(3),
    { ...blocked, id: 4, label: '4', name: 'Part 4' },
  ];
  const { since } = reported(night({ batches, revisions: [{ ...revision, dropped: [2] }] }));
  expect(since.flatMap(({ remarks }) => remarks.map(({ text }) => text))).toEqual([
    'Use pounds',
    'Batch 2 (Part 2) was taken out.',
    'Batch 3 (Part 3) is new, and is complete.',
    'Batch 4 (Part 4) was tried again, and is blocked.',
  ]);
  expect(reported(night()).since).toEqual([]);
});
