import { elves, repository, write } from '../helpers/repo';

export const gates = (commands, more = {}) => ({ 'elves.config.json': { gates: commands, ...more } });

/** Makes a change to a new repository, and runs the experiments on it outside a run. */
export async function challenged(before, change, { vars = {}, prepare = (_dir) => {} } = {}) {
  const dir = repository(before);
  prepare(dir);
  write(dir, change);
  return { dir, ...(await challengeIn(dir, { vars })) };
}

export async function challengeIn(dir, { vars = {}, flags = [] } = {}) {
  const { code, json } = await elves(dir, ['challenge', '--base', 'HEAD', '--wait', '600', '--json', ...flags], {
    vars,
  });
  return { code, ...json, places: json.gaps?.map(({ kind, file, line }) => `${kind} ${file}:${line}`) };
}

/** A plain script is the cheapest test there is: one process, and no runner to start. */
export const script = (...lines) => `const assert = require('node:assert');\n${lines.join('\n')}\n`;

export const shop = {
  ...gates({ test: 'node test/cart.test.js' }),
  'src/cart.js': 'exports.total = (prices) => prices.reduce((a, b) => a + b, 0);\n',
  'test/cart.test.js': script("const cart = require('../src/cart');", 'assert.equal(cart.total([1, 2]), 3);'),
};

export const discount = {
  code: `${shop['src/cart.js']}exports.discount = (price) => {\n  if (price < 10) {\n    return price;\n  }\n  return price - 1;\n};\n`,
  testing: (...lines) => `${shop['test/cart.test.js']}${lines.join('\n')}\n`,
  small: 'assert.equal(cart.discount(5), 5);',
  large: 'assert.equal(cart.discount(20), 19);',
};
