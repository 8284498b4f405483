// The one night that the README and three pages of the manual tell of.
import { test } from 'vitest';
import { manualPage } from '../helpers/manual';
import { elves, git, ok, repository, write } from '../helpers/repo';
import { approve, begin } from '../helpers/short-way';

const [readme, firstNight, morningAfter, enforcement] = [
  'README.md',
  'docs/first-night.md',
  'docs/morning-after.md',
  'docs/enforcement.md',
].map(manualPage);

const testOf = (name, claim) =>
  `const assert = require('node:assert');\nconst { test } = require('node:test');\nconst code = require('../src/${name}');\ntest('${name}', () => assert.equal(${claim}));\n`;

const shop = {
  'package.json': { scripts: { test: 'node --test' } },
  'src/cart.js': 'exports.total = (prices) => prices.reduce((a, b) => a + b, 0);\n',
  'test/cart.test.js': testOf('cart', 'code.total([1, 2]), 3'),
  'plan.md': `# Checkout

## Batch 1: Tax

- [ ] Add withTax(cents) to src/tax.js

## Batch 2: Split the bill

- [ ] Add share(cents, people) to src/share.js
`,
};

test('the outputs are what Elves prints', async () => {
  const dir = repository(shop);
  const say = async (...args) => (await elves(dir, args)).text;
  firstNight('elves plan plan.md', await say('plan', 'plan.md'));
  await ok(dir, ['start', 'plan.md']);
  await begin(dir);
  write(dir, {
    'src/tax.js': 'exports.withTax = (cents) => Math.round(cents * 1.2);\n',
    'test/tax.test.js': testOf('tax', "typeof code.withTax, 'function'"),
  });
  enforcement('elves batch complete', await say('batch', 'complete'));
  readme('elves batch submit', await say('batch', 'submit', 'Add tax'));
  git(dir, 'reset', '-q', 'HEAD~');
  write(dir, { 'test/tax.test.js': testOf('tax', 'code.withTax(1000), 1200') });
  firstNight('elves batch submit', await say('batch', 'submit', 'Add tax'));
  await approve(dir, await ok(dir, ['review', 'brief']));
  await begin(dir);
  write(dir, { 'src/share.js': 'exports.share = (cents, people) => cents / people;\n' });
  await ok(dir, ['batch', 'block', '--why', 'The plan does not say who pays the odd cent']);
  await ok(dir, ['finish']);
  firstNight('elves status', await say('status'));
  morningAfter('elves revise', await say('revise', '--batch', '2', 'The first person pays it'));
});
