// A project with real tests, and an agent that takes three calls a batch.
import { cleanReview, contract, planOf } from './night';
import { ok, write } from './repo';

/** A function of one number, and a test that notices it. */
export const feature = (name, formula, [given, expected]) => ({
  [`src/${name}.js`]: `exports.${name} = (n) => ${formula};\n`,
  [`test/${name}.test.js`]: `const assert = require('node:assert');
const { test } = require('node:test');
const { ${name} } = require('../src/${name}');

test('${name}', () => {
  assert.equal(${name}(${given}), ${expected});
});
`,
});

export const FEATURES = {
  double: feature('double', '2 * n', [4, 8]),
  halve: feature('halve', 'Math.floor(n / 2)', [5, 2]),
  square: feature('square', 'n * n', [3, 9]),
  negate: feature('negate', '-n', [3, -3]),
};

export const tested = (...names) => ({
  'elves.config.json': { gates: { test: 'node --test' } },
  'README.md': '# Numbers\n',
  'plan.md': planOf(...names),
  ...feature('same', 'n', [1, 1]),
});

export const begin = (dir, options = {}, ...args) =>
  ok(dir, ['batch', 'start', '--file', '-', ...args], { ...options, input: contract });

export const approve = (dir, { criteria }, options = {}, flags = ['--complete']) =>
  ok(dir, ['review', 'record', '--file', '-', '--by', 'subagent', ...flags], {
    ...options,
    input: cleanReview(criteria),
  });

export async function submitAndApprove(dir, files, options = {}) {
  write(dir, files);
  const summary = `Change ${Object.keys(files)[0] ?? 'nothing'}`;
  return approve(dir, await ok(dir, ['batch', 'submit', summary], options), options);
}

export async function threeCalls(dir, files, options = {}) {
  await begin(dir, options);
  return submitAndApprove(dir, files, options);
}

/** The review of the whole branch, `ready` and `finish`. Returns the status. */
export async function endNight(dir, options = {}) {
  await approve(dir, await ok(dir, ['review', 'brief'], options), options, []);
  await ok(dir, ['ready'], options);
  await ok(dir, ['finish'], options);
  return ok(dir, ['status'], options);
}
