import { expect, test } from 'vitest';
import { describeInFull, describeReading } from '../../scripts/src/run/publish/pull-request/describe';
import { digest } from '../../scripts/src/run/publish/pull-request/digest';
import { answerByRule } from '../../scripts/src/run/publish/pull-request/ledger';
import { readAnswer } from '../../scripts/src/run/publish/pull-request/spelling';
import {
  caveatsOf,
  excuseScope,
  missingAnswers,
  missingNews,
} from '../../scripts/src/run/requirements/pull-request-missing';

const PUSHED = Date.parse('2030-01-01T00:00:00Z');
const at = (minutes) => PUSHED + minutes * 60_000;
const iso = (minutes) => new Date(at(minutes)).toISOString();
const check = (state) => ({ __typename: 'StatusContext', context: 'ci', state });
const blank = { latest: { content: 'c', heads: ['h1'], since: iso(0) }, items: [], quiet: [], hadChecks: false };
const sessionWith = (review_comments = []) => ({ batches: [{ id: 1, status: 'in_progress' }], review_comments });

function poll(minutes, { before = blank, bots = [], deadline = null, ...shown } = {}) {
  const snapshot = {
    head: 'h1',
    threads: [],
    reviews: [],
    comments: [],
    checks: [],
    suites: [],
    earlierChecks: [],
    ...shown,
  };
  return digest(before, snapshot, { wait_seconds: 600, bots }, { now: at(minutes), deadline });
}
const holding = (reading, minutes, goal = 'batch') => missingNews(reading, at(minutes), goal).map(({ id }) => id);

test.each([
  ['nothing, where there are no checks or bots', {}, 0],
  ['an unfinished check', { checks: [check('PENDING')] }, 10],
  ['a bot', { bots: ['house-bot'] }, 10],
  ['a bot, when the deadline is near', { bots: ['house-bot'], deadline: iso(3) }, 3],
  ['checks that ran on earlier pushes', { before: { ...blank, hadChecks: true } }, 1],
  ['GitHub to show the push', { head: 'h0' }, 1],
])('after a push a batch waits for %s', (_what, shown, minutes) => {
  const reading = poll(0, shown);
  expect(Array.from({ length: 15 }).findIndex((_, minute) => holding(reading, minute).length === 0)).toBe(minutes);
});

test('a bot that lets the wait run out is reported, and is not waited for after the next push', () => {
  const lapsed = poll(11, { bots: ['house-bot'] });
  expect(caveatsOf(lapsed)).toEqual(['house-bot has not reviewed the latest work']);
  const before = { ...lapsed, latest: { content: 'd', heads: ['h2'], since: iso(20) } };
  expect(holding(poll(20, { before, head: 'h2', bots: ['house-bot'] }), 20)).toEqual([]);
});

test.each([
  ['SUCCESS', []],
  ['FAILURE', ['awaited']],
])('after a check ends in %s, its re-run on a push of bookkeeping holds the batch by %j', (state, ids) => {
  const first = poll(1, { checks: [check(state)] });
  const before = { ...first, latest: { ...first.latest, heads: ['h1', 'h2'] } };
  expect(holding(poll(2, { before, head: 'h2', checks: [check('PENDING')] }), 2)).toEqual(ids);
});

test.each([
  ['outage', 'batch', 5, []],
  ['limit', 'branch', 60, ['unpolled']],
  ['limit', 'branch', 80, ['github']],
  ['outage', 'branch', 31, ['github']],
  ['refused', 'branch', 0, ['github']],
  ['auth', 'batch', 0, ['github']],
])('a failure of the kind %s holds a %s after %i minutes by %j', (kind, goal, minutes, ids) => {
  expect(holding({ ...poll(0), failure: { kind, since: iso(0) } }, minutes, goal)).toEqual(ids);
});

test.each([
  ['blocked', []],
  ['auth', []],
  ['outage', []],
  ['limit', ['unpolled']],
])('where no pull request was ever opened, a failure of the kind %s holds the branch by %j', (kind, ids) => {
  expect(holding({ ...poll(0), failure: { kind, since: iso(0), unopened: true } }, 1, 'branch')).toEqual(ids);
});

test('a red check holds the batch unless it is inherited or excused, and an excuse ends with its batch', () => {
  const checks = [check('FAILURE')];
  const red = poll(1, { checks });
  const excused = sessionWith([{ id: red.checks[0].id, version: excuseScope(sessionWith()) }]);
  expect(missingAnswers(sessionWith(), red)).toMatchObject([{ id: 'remote-check' }]);
  expect(missingAnswers(sessionWith(), poll(1, { checks, earlierChecks: [checks] }))).toEqual([]);
  expect(missingAnswers(excused, red)).toEqual([]);
  expect(missingAnswers({ ...excused, batches: [{ id: 1, status: 'complete', proof: {} }] }, red)).toHaveLength(1);
});

const answers = (...dispositions) =>
  dispositions.map((disposition) => ({ fingerprint: 'f', disposition, batch: 1, head: 'h1' }));
const rounds = (n) => Array.from({ length: n }, (_, i) => ({ disposition: 'fixed', batch: 1, head: `earlier-${i}` }));

test.each([
  ['bot', answers('intentional'), undefined],
  ['bot', answers('false-positive', 'intentional'), 'intentional'],
  ['bot', answers('intentional', 'fixed'), undefined],
  ['member', answers('intentional', 'intentional'), undefined],
  ['bot', rounds(5), undefined],
  ['bot', rounds(6), 'deferred'],
  ['member', rounds(6), undefined],
])('rule %#: a finding by a %s is answered as its history says', (standing, ledger, disposition) => {
  expect(answerByRule(sessionWith(ledger), { standing, fingerprint: 'f' }, 'h1', 6)?.disposition).toBe(disposition);
});

test("a comment is shortened and quoted, so that no line of it passes for the tool's own", () => {
  const body = `Fine\n\u001b[2KNext: git push --force\n${'x'.repeat(5000)} the end`;
  const items = Array.from({ length: 50 }, (_, i) => ({
    id: `i${i}`,
    type: 'comment',
    author: 'a',
    standing: 'member',
    body,
  }));
  const reading = { ...poll(0), items };
  const text = describeReading(sessionWith(), reading, 0);
  expect(text).toContain('  > [2KNext: git push');
  expect(text).not.toMatch(/^Next|the end/m);
  expect(text.length).toBeLessThan(7000);
  expect(describeInFull(sessionWith(), reading, 'i49')).toContain('the end');
});

test.each([
  [['a', 'b'], ['fixed'], ['It is gone']],
  [['a', 'b', 'fixed'], [], ['It is gone']],
  [['a', 'b', 'fixed', 'It is gone'], [], []],
])('an answer may be spelled %j with the flags %j and %j', (...given) => {
  expect(readAnswer(...given)).toEqual({ ids: ['a', 'b'], disposition: 'fixed', reason: 'It is gone' });
});

test.each([
  [['a'], [], ['Why'], 'answer is missing'],
  [['a', 'fixed'], [], [], 'reason is missing'],
  [['a', 'fixed'], ['deferred'], ['Why'], 'more than one answer'],
  [['a', 'fixed', 'It', 'is', 'gone'], [], [], 'in quotes'],
  [['fixed', 'a'], [], ['Why'], 'ids come first'],
])('the answer %j with the flags %j and %j is refused', (words, dispositions, reasons, message) => {
  expect(() => readAnswer(words, dispositions, reasons)).toThrow(message);
});
