// The experiments within a run, and the manual's page on them.
import { expect, test, vi } from 'vitest';
import { isShortOfTime } from '../../scripts/src/run/requirements/evidence';
import { openRun, updateSession } from '../../scripts/src/run/session/store';
import { isAlive } from '../../scripts/src/system/platform';
import { manualPage } from '../helpers/manual';
import { cleanReview, contract, planOf, session, startedRun } from '../helpers/night';
import { elves, exists, folder, ok, read, write } from '../helpers/repo';
import { discount, gates, shop } from './helpers';

const shows = manualPage('docs/evidence.md');
const WAIT = ['--wait', '600'];

async function openWith(files, terms = {}) {
  const dir = await startedRun({ ...files, 'plan.md': planOf('Discount') });
  await ok(dir, ['batch', 'start', '--file', '-'], { input: { ...contract, ...terms } });
  return dir;
}

async function complete(dir, verdicts = {}) {
  const { criteria } = await ok(dir, ['batch', 'submit', 'Add a discount', ...WAIT]);
  const input = { ...cleanReview(criteria), ...verdicts };
  await ok(dir, ['review', 'record', '--file', '-', '--by', 'subagent', '--complete'], { input });
  return (await ok(dir, ['status'])).batches[0];
}

const unhurried = { ...shop, ...gates({ test: 'node test/cart.test.js' }, { proof: { budget_seconds: 500 } }) };

test('a gap that is answered, and accepted by the reviewer, leaves the batch proved', async () => {
  const dir = await openWith(unhurried);
  write(dir, { 'src/cart.js': discount.code, 'test/cart.test.js': discount.testing(discount.large) });
  const { challenge } = await ok(dir, ['gates', 'run', ...WAIT]);
  const [{ id }] = challenge.gaps;
  const shown = await elves(dir, ['challenge']);
  expect(shown.code).toBe(1);
  shows('elves challenge', shown.out);
  expect((await elves(dir, ['challenge', 'answer', 'nothing', 'Why'])).code).toBe(2);
  shows('elves challenge answer', (await elves(dir, ['challenge', 'answer', id, 'No price is under 10'])).out);
  write(dir, { 'src/cart.js': `// An answer outlasts an edit above its line.\n${discount.code}` });
  expect(await complete(dir, { gaps: [{ id, accepted: true }] })).toMatchObject({ evidence: 'tested', proved: true });
});

test('a placeholder under a check that cannot fail completes, and is not proved', async () => {
  const dir = await openWith({}, { criteria: [{ text: 'It works', check: 'true' }] });
  write(dir, { 'src/double.js': "throw new Error('TODO: not implemented');\n" });
  const { challenge } = await ok(dir, ['gates', 'run']);
  expect(challenge).toMatchObject({ runs: 0, guards: ['C1'] });
  expect(challenge.gaps[0]).toMatchObject({ kind: 'placeholder', file: 'src/double.js', line: 1 });
  expect((await elves(dir, ['challenge'])).out).toContain('Only a test can prove this work');
  for (const gap of challenge.gaps) await ok(dir, ['challenge', 'answer', gap.id, 'It is not needed yet']);
  const gaps = challenge.gaps.map((gap) => ({ id: gap.id, accepted: true }));
  expect(await complete(dir, { gaps })).toMatchObject({ status: 'complete', evidence: 'untested', proved: false });
  expect((await elves(dir, ['report', '--format', 'md', '--out', '-'])).out).toMatch(/do not show[^#]*not needed yet/s);
});

test('a check is evidence only if it fails without the change', async () => {
  const calling = (call) => ({ text: call, check: `node -e "require('assert')(require('./src/cart').${call})"` });
  const dir = await openWith(unhurried, { criteria: [calling('total([1]) === 1'), calling('half(4) === 2')] });
  write(dir, { 'src/cart.js': `${shop['src/cart.js']}exports.half = (n) => n / 2;\n` });
  expect(await ok(dir, ['challenge', ...WAIT])).toMatchObject({ evidence: 'tested', guards: ['C1'] });
});

test('a change that no test fails without is tested only as a refactoring', async () => {
  const dir = await openWith(unhurried);
  write(dir, { 'src/cart.js': shop['src/cart.js'].replace('a + b', 'b + a') });
  const { json } = await elves(dir, ['challenge', '--json', ...WAIT]);
  expect(json).toMatchObject({ evidence: 'partly', gaps: [{ kind: 'unnoticed-change' }] });
  await ok(dir, ['batch', 'contract', '--file', '-'], { input: { ...contract, refactor: true } });
  expect(await ok(dir, ['challenge', ...WAIT])).toMatchObject({ evidence: 'tested' });
});

test('experiments that ran out of time can be given more, unless the person set the budget', async () => {
  const dir = await openWith(shop);
  await updateSession(await openRun(dir), ({ batches }) => Object.assign(batches[0], { evidence_budget: 0.001 }));
  write(dir, { 'src/cart.js': discount.code, 'test/cart.test.js': discount.testing(discount.large, discount.small) });
  const { out } = await elves(dir, ['batch', 'submit', 'Add a discount', ...WAIT]);
  expect(out).toContain('Evidence: unmeasured');
  expect(out.match(/^Next: .*/gm)).toEqual(['Next: elves challenge --more']);
  expect(await ok(dir, ['next'])).toMatchObject({ step: 'review', advised_command: 'elves challenge --more' });
  const budgets = [];
  while (session(dir).batches[0].challenge.spent_budget) {
    await ok(dir, ['challenge', '--more', ...WAIT]);
    budgets.push(session(dir).batches[0].evidence_budget);
  }
  expect(budgets).toEqual([1, 5, 25, 125].slice(0, budgets.length));
  expect(read(dir, '.elves/briefs/review.md')).not.toContain('unmeasured');
  expect((await ok(dir, ['next'])).advised_command).toContain('review record');
  expect(await complete(dir)).toMatchObject({ evidence: 'tested', proved: true });

  expect((await elves(await openWith(unhurried), ['challenge', '--more'])).code).toBe(2);
});

test.each([
  ['functions are untried', {}, {}, true],
  ['only the sample of lines is cut short', { if_answered: 'tested' }, {}, false],
  ['a placeholder has decided it', { gaps: [{ kind: 'placeholder' }] }, {}, false],
  ['the deadline came', { spent_budget: undefined }, {}, false],
  ['it has had more already', {}, { evidence_budget: 300 }, false],
])('whether more time is asked for when %s', (_when, found, more, expected) => {
  const challenge = { content: 'c', spent_budget: 60, if_answered: 'partly', gaps: [], ...found };
  expect(isShortOfTime({ challenge, ...more }, { proof: {} }, 'c')).toBe(expected);
  expect(isShortOfTime({ challenge, ...more }, { proof: { budget_seconds: 60 } }, 'c')).toBe(false);
});

test('stopping the run ends a planted fault that is running', async () => {
  const signals = folder();
  const pause = `if grep -q 'return undefined' src/cart.js; then touch ${signals}/planted; sleep 600; fi`;
  const slow = gates({ test: `${pause}; node test/cart.test.js` }, { proof: { budget_seconds: 500 } });
  const dir = await openWith({ ...shop, ...slow });
  write(dir, { 'src/cart.js': discount.code, 'test/cart.test.js': discount.testing(discount.large) });
  expect((await elves(dir, ['challenge', '--wait', '0'])).code).toBe(4);
  await vi.waitUntil(() => exists(signals, 'planted'), { timeout: 300_000 });
  const { group, folder: copy } = JSON.parse(read(dir, '.elves/evidence/progress.json'));
  await ok(dir, ['stop', '--why', 'The person said so']);
  expect(exists(copy, '.')).toBe(false);
  await vi.waitUntil(() => !isAlive(group), { timeout: 60_000 });
});

test('experiments that broke down are tried again before the batch completes', async () => {
  const dir = await openWith(unhurried);
  write(dir, { 'src/cart.js': discount.code, 'test/cart.test.js': discount.testing(discount.large, discount.small) });
  const vars = { TMPDIR: `${folder()}/missing` };
  const { criteria } = await ok(dir, ['batch', 'submit', 'Add a discount', ...WAIT], { vars });
  expect(session(dir).batches[0].challenge.evidence).toBe('unmeasured');
  await ok(dir, ['review', 'record', '--file', '-', '--by', 'subagent', '--complete'], {
    input: cleanReview(criteria),
  });
  expect((await ok(dir, ['status'])).batches[0]).toMatchObject({ evidence: 'tested', proved: true });
});

test('where a test fails on the old code, the faults have their time before the checks', async () => {
  const tally = folder();
  const noting = (name) => `printf ${name} >> ${tally}/order; node test/cart.test.js`;
  const unitTests = gates({ test: 'node --test' }, { proof: { budget_seconds: 500 } });
  const dir = await openWith({ ...shop, ...unitTests }, { criteria: [{ text: 'It discounts', check: noting('c') }] });
  const marking = `if (process.env.NODE_TEST_CONTEXT) require('node:fs').appendFileSync('${tally}/order', 'g');`;
  const tests = `${marking}\n${discount.testing(discount.large, discount.small)}`;
  write(dir, { 'src/cart.js': discount.code, 'test/cart.test.js': tests });
  expect(await ok(dir, ['challenge', ...WAIT])).toMatchObject({ evidence: 'tested', guards: [] });
  expect(read(tally, 'order')).toMatch(/^g+c+$/);
});
