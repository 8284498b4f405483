// The experiments within a run, and the manual's page on them.
import { expect, test } from 'vitest';
import { manualPage } from '../helpers/manual';
import { cleanReview, contract, planOf, startedRun } from '../helpers/night';
import { elves, ok, write } from '../helpers/repo';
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
  expect(await complete(dir)).toMatchObject({ status: 'complete', evidence: 'untested', proved: false });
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
