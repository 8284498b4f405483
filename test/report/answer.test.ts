import { describe, expect, test } from 'vitest';
import { concernsOf } from '../../scripts/src/run/outcome/attention';
import { answerOf } from '../../scripts/src/run/outcome/headline';
import { shortSummaryOf, summaryOf } from '../../scripts/src/run/outcome/summary';
import { upgradeFormat1 } from '../../scripts/src/run/session/format-1';
import { at, eventfulNight, gate, lint, night, pending, proved, ready, reported, waiver } from './sample';

const event = (kind, text, more = {}) => ({ at: at(5), kind, text, ...more });
const blocked = pending(2, { status: 'blocked', reason: 'no key' });
const skipped = pending(2, { status: 'skipped', reason: 'it is moot' });
const underWay = { outcome: null, ended_at: null, state: 'running' };
const delivered = { isGone: false, isUnpushed: false, changedSinceProof: [] };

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
    [
      'With care',
      'change to a test was allowed',
      { waivers: [waiver({ kind: 'integrity', grounds: 'plan', quote: 'Drop it' })] },
    ],
    ['With care', 'None of the gates runs tests', { interludes: [ready([lint])] }],
    ['With care', '1 file changed after the last batch', { interludes: [ready([gate()], { files: ['a.ts'] })] }],
    ['With care', 'excused by the agent: CI', { review_comments: [{ id: 'k', type: 'check', source: 'CI' }] }],
    ['With care', 'Checks have not finished', { events: [event('unheard', 'Checks have not finished: CI')] }],
    ['Once you commit it', 'in the working files', { no_commit: true }],
    ['Push it first', 'git push origin feat/payments', { remote: 'origin' }, { isUnpushed: true }],
    ['Not on this proof', 'a.ts', {}, { changedSinceProof: ['a.ts'] }],
    ['Yes', 'how it stood when the run ended', {}, { isGone: true }],
  ])('"%s", and it says "%s"', (word, point, session, delivery = {}) => {
    const answer = answerOf(night(session), { ...delivered, ...delivery });
    expect(answer.word).toBe(word);
    expect(answer.points.join('\n')).toContain(point);
  });

  test('a batch that the plan set aside is told, but is not put down to the agent', () => {
    const summary = shortSummaryOf(night({ batches: [proved(1), skipped] }));
    expect(summary).toBe(
      'Ready for your review: 1 of 2 batches complete, 1 skipped.\n- Batch 2 (Part 2) was skipped: it is moot.',
    );
  });

  test('a run that has long been silent is not simply under way', () => {
    expect(reported(night(underWay)).answer.points).toEqual([]);
    expect(reported(night({ ...underWay, interludes: [] })).answer.points[0]).toContain('recorded for 5h 50m');
  });
});

describe('what needs the eyes', () => {
  test("the most pressing comes first, and the agent's words are kept apart from what the tools saw", () => {
    expect(concernsOf(eventfulNight()).map(({ kind, by, said }) => `${kind} ${by}${said ? '+said' : ''}`)).toEqual([
      ...['blocked tools', 'waiver tools+said', 'changed-test tools+said', 'unproved tools', 'warn agent+said'],
      ...['deviation agent', 'denied tools', 'feedback tools+said', 'decision agent', 'manual plan'],
    ]);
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
    const { attention, left, besides } = reported(night({ review_comments: answers }));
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
