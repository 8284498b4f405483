import { expect, test } from 'vitest';
import { folder, read, repository, write } from '../helpers/repo';
import { challenged, challengeIn, discount, gates, script, shop } from './helpers';

const CART = 'src/cart.js';
const TEST = 'test/cart.test.js';
const honest = { [CART]: discount.code, [TEST]: discount.testing(discount.small, discount.large) };
const hollow = { [CART]: discount.code, [TEST]: discount.testing('cart.discount(5);') };
const doubled = shop[CART].replace('a + b', 'a + 2 * b');

test.each([
  ['a refactoring', { [CART]: shop[CART].replace('a + b', 'b + a') }, 'pass', 'pass', 'tested'],
  [
    'a change of pinned behaviour',
    { [CART]: doubled, [TEST]: shop[TEST].replace('3)', '6)') },
    'fail',
    'fail',
    'tested',
  ],
  [
    'a test that was loosened',
    { [CART]: doubled, [TEST]: shop[TEST].replace('equal', 'ok') },
    'fail',
    'pass',
    'partly',
  ],
])('%s is told by the two sets of tests', async (_what, change, old_tests, new_tests, evidence) => {
  expect(await challenged(shop, change)).toMatchObject({ old_tests, new_tests, evidence });
});

test('a line that only takes a new name is asked for no test, and one that changes otherwise is', async () => {
  const old = 'function say(text) {\n  return text;\n}\nexports.warn = (list) => {\n  list.push(say(1));\n};\n';
  const renamed = { ...honest, 'src/say.js': old.replaceAll('say', 'tell') };
  const before = { ...shop, 'src/say.js': old };
  expect(await challenged(before, renamed)).toMatchObject({ evidence: 'tested', gaps: [] });
  const { places } = await challenged(before, { ...honest, 'src/say.js': renamed['src/say.js'].replace('1', '2') });
  expect(places).toEqual(['unnoticed-change src/say.js:5']);
});

test('a default that no test needs is no refactoring', async () => {
  const change = { [CART]: shop[CART].replace('prices.reduce', '(prices || []).reduce') };
  expect(await challenged(shop, change)).toMatchObject({ code: 1, places: ['unnoticed-fault src/cart.js:1'] });
});

test.each([
  ['a default', shop[CART].replace('(prices)', '(prices = [7])')],
  ['an argument', shop[CART].replace('prices.reduce(', 'prices.slice(0, prices.size).reduce(')],
])('%s that is new, and that no test needs, is no refactoring', async (_what, code) => {
  const { gaps } = await challenged(shop, { [CART]: code });
  expect(gaps).toMatchObject([{ message: expect.stringContaining('was left out') }]);
});

test('a fixture that was edited to fit counts among the old tests', async () => {
  const before = { ...shop, 'test/total.json': '3', [TEST]: shop[TEST].replace('3)', "require('./total.json'))") };
  expect(await challenged(before, { [CART]: doubled, 'test/total.json': '6' })).toMatchObject({ old_tests: 'fail' });
});

test('documents and comments are no code, and nothing is run for them', async () => {
  const change = { 'README.md': 'Hello\n', [CART]: `// Adds up.\n${shop[CART]}` };
  expect(await challenged(shop, change)).toMatchObject({ code: 0, evidence: 'no-code', runs: 0 });
});

test('a file in a language with no parser is put back alone', async () => {
  const before = {
    ...gates({ test: 'sh test/test_all.sh' }),
    'a.sh': 'echo 1\n',
    'b.sh': 'echo 1\n',
    'test/test_all.sh': '',
  };
  const change = { 'a.sh': 'echo 2\n', 'b.sh': 'echo 2\n', 'test/test_all.sh': 'sh b.sh && [ "$(sh a.sh)" = 2 ]\n' };
  expect(await challenged(before, change)).toMatchObject({ evidence: 'partly', places: ['unnoticed-change b.sh:1'] });
});

test('a test file that the gate does not pick up is no evidence', async () => {
  const spec = script("const cart = require('./cart');", discount.small, discount.large);
  const result = await challenged(
    { ...shop, ...gates({ test: 'node --test' }) },
    { [CART]: discount.code, 'src/cart.spec.js': spec },
  );
  expect(result).toMatchObject({ evidence: 'untested', new_tests: 'pass' });
});

test('a linter inside the test command is not a test noticing', async () => {
  const all = `if grep -q 'return undefined' ${CART}; then echo '✖ 1 problem (1 error, 0 warnings)'; exit 1; fi; node ${TEST}`;
  const result = await challenged({ ...shop, ...gates({ test: 'sh all.sh' }), 'all.sh': all }, hollow);
  expect(result).toMatchObject({ evidence: 'untested', faults: { noticed: 0 } });
});

test('a suite that was red already still tells a hollow test', async () => {
  const named = (body) =>
    script("const cart = require('../src/cart');", `require('node:test')('new', () => { ${body} });`);
  const before = {
    ...shop,
    ...gates({ test: 'node --test' }),
    [TEST]: "require('node:test')('old', () => { throw 1; });\nrequire('node:test')('sound', () => {});\n",
  };
  const adding = (body) => challenged(before, { [CART]: discount.code, 'test/new.test.js': named(body) });
  expect(await adding('cart.discount(5);')).toMatchObject({ evidence: 'untested', old_tests: 'pass' });
  expect(await adding(discount.small + discount.large)).toMatchObject({ evidence: 'tested' });
});

test('tests of the change that fail already are not said to pass', async () => {
  const before = {
    ...shop,
    ...gates({ test: 'node --test' }),
    [TEST]: script("require('not-installed');", "require('../src/cart');"),
    'test/other.test.js': "require('node:test')('sound', () => {});\n",
  };
  expect(await challenged(before, { [CART]: discount.code })).toMatchObject({
    evidence: 'unmeasured',
    reason: expect.stringContaining('those that import it fail already'),
  });
});

test('a suite that passes only once in a folder is unmeasured, where every fault would look noticed', async () => {
  const once = "require('node:fs').mkdirSync('state');require('node:fs').writeFileSync('state/a', '');\n";
  const before = { ...shop, '.gitignore': 'state\n', [TEST]: shop[TEST] + once };
  expect(await challenged(before, { ...hollow, [TEST]: hollow[TEST] + once })).toMatchObject({
    evidence: 'unmeasured',
  });
});

test('a fault that loops for ever is noticed', async () => {
  const code = `${shop[CART]}exports.isDone = (n) => n > 2;\n`;
  const looping = discount.testing('for (let n = 0; !cart.isDone(n); n++);');
  const before = { ...shop, ...gates({ test: `node ${TEST}` }, { proof: { budget_seconds: 500 } }) };
  expect(await challenged(before, { [CART]: code, [TEST]: looping })).toMatchObject({ evidence: 'tested' });
});

test('what did not fit in the budget is said, and is no pass', async () => {
  const before = { ...shop, ...gates({ test: `node ${TEST}` }, { proof: { budget_seconds: 0.001 } }) };
  const { evidence, reason } = await challenged(before, honest);
  expect([evidence, reason]).toEqual(['unmeasured', expect.stringContaining('proof.budget_seconds')]);
});

test('after a fix, the faults that were noticed are not planted again', async () => {
  const testing = (...lines) =>
    `${shop[TEST]}const it = (run) => run();\n${lines.map((line) => `it(() => { ${line} });\n`).join('')}`;
  const dir = write(repository(shop), { [CART]: discount.code, [TEST]: testing(discount.large) });
  expect(await challengeIn(dir)).toMatchObject({ evidence: 'partly', faults: { noticed: 2 } });
  write(dir, { [TEST]: testing(discount.large, discount.small) });
  const [again, fresh] = [await challengeIn(dir), await challengeIn(dir, { flags: ['--fresh'] })];
  expect([again.evidence, fresh.runs - again.runs]).toEqual(['tested', 2]);
  write(dir, { [TEST]: testing('cart.discount(1);') });
  expect(await challengeIn(dir)).toMatchObject({ evidence: 'untested' });
});

test.each([
  ['same', 'assert.equal(cart.total([2, 5]), 7);'],
  ['weaker', 'assert.equal(cart.total([]), 0);'],
])('a rewritten test is found to be %s by the faults that each form notices', async (verdict, assertion) => {
  const testing = (line) =>
    script("const cart = require('../src/cart');", `require('node:test')('adds', () => {\n${line}\n});`);
  const before = { ...shop, [TEST]: testing('assert.equal(cart.total([1, 2]), 3);') };
  const result = await challenged(before, { [TEST]: testing(assertion) });
  expect(result).toMatchObject({ evidence: 'no-code', old_tests: 'pass', rewrites: [{ file: TEST, verdict }] });
});

test('a slow old test is not run for each fault that a new test beside it notices', async () => {
  const tally = folder();
  const head = `${script("const cart = require('../src/cart');", "const test = require('node:test');")}
test('slow', async () => {
  require('node:fs').appendFileSync('${tally}/slow', '.');
  await new Promise((resolve) => setTimeout(resolve, 10_000));
});
`;
  const before = { ...shop, ...gates({ test: 'node --test' }, { proof: { budget_seconds: 500 } }), [TEST]: head };
  const added = `test('discounts (a bit)', () => { ${discount.large} ${discount.small} });\n`;
  const result = await challenged(before, { [CART]: discount.code, [TEST]: head + added });
  expect(result).toMatchObject({ evidence: 'tested', old_tests: 'pass', new_tests: 'fail' });
  // Once in the untouched copy, and once as an old test on the new code.
  expect(read(tally, 'slow')).toBe('..');
});
