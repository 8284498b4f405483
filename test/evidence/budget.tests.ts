// What the experiments do with too little time. The clock is moved on by hand, so the machine's speed plays no part.
import { expect, onTestFinished, test, vi } from 'vitest';
import { measure } from '../../scripts/src/evidence/measure';
import { commitAll, folder, git, repository, write } from '../helpers/repo';
import { discount, shop } from './helpers';

const RUN_SECONDS = 100;

/** Gives a way to measure a change with time for so many runs of the tests. */
function timed(before, change, command, checks = []) {
  const dir = repository(before);
  commitAll(write(dir, change));
  const [base, head] = ['HEAD^', 'HEAD'].map((commit) => git(dir, 'rev-parse', `${commit}^{tree}`));
  const original = { isGreen: true, seconds: RUN_SECONDS };
  const suites = [{ name: 'test', kind: 'gate', command, timeoutSeconds: 600, original }];
  suites.push(...checks.map((check) => ({ ...suites[0], name: 'C1', kind: 'check', command: check })));
  const order = { base, head, suites, builds: [], unused: [], claim: 'behaviour', excluded: [], extras: [] };
  let now = Date.now();
  const clock = vi.spyOn(Date, 'now').mockImplementation(() => now);
  onTestFinished(() => clock.mockRestore());
  const onStart = () => {
    now += RUN_SECONDS * 1000;
  };
  return (runs, isFresh = false) =>
    measure(
      dir,
      { ...order, budgetSeconds: runs * RUN_SECONDS },
      { logs: folder(), makeFolder: folder, onStart, isFresh },
    );
}

test('more time goes on where the last stopped, and repeats no run', async () => {
  const change = {
    'src/cart.js': discount.code,
    'test/cart.test.js': discount.testing(discount.large, discount.small),
  };
  const withTimeFor = timed(shop, change, 'node test/cart.test.js');
  const [cut, rest, whole] = [await withTimeFor(2), await withTimeFor(99), await withTimeFor(99, true)];
  expect([cut.evidence, rest.evidence, whole.evidence]).toEqual(['unmeasured', 'tested', 'tested']);
  expect(cut.runs + rest.runs).toBe(whole.runs);
});

test('the last of the time asks the whole suite about a suspect, which a distant test may notice', async () => {
  const steps = 'abcdef'.split('').map((letter) => `  list.push('${letter}');\n`);
  const code = `exports.first = () => 1;\nexports.letters = () => {\n  const list = [];\n${steps.join('')}  return list;\n};\n`;
  const asserting = (claim) => `require('node:assert')(${claim});\n`;
  const distant = "const { first = () => 1 } = require(['../src', 'words'].join('/'));\n";
  const before = { 'src/words.js': '', 'test/far.test.js': distant + asserting('first() === 1') };
  const near = asserting("require('../src/words').letters().join('') === 'abcdef'");
  const withTimeFor = timed(before, { 'src/words.js': code, 'test/words.test.js': near }, 'node --test');
  expect(await withTimeFor(8)).toMatchObject({ evidence: 'tested', gaps: [], spent_budget: 8 * RUN_SECONDS });
});

test('time that runs out after the verdict says what was left, and that the verdict stands', async () => {
  const change = {
    'src/cart.js': discount.code,
    'test/cart.test.js': discount.testing(discount.large, discount.small),
  };
  const withTimeFor = timed(shop, change, 'node --test', ['node src/cart.js']);
  const whole = await withTimeFor(99);
  expect(whole.guards).toEqual(['C1']);
  expect(await withTimeFor(whole.runs - 1, true)).toMatchObject({
    evidence: 'tested',
    guards: [],
    reason: expect.stringMatching(
      /before each check had been tried on the old code, which does not change the result\.$/,
    ),
  });
});
