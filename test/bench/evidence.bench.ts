// The experiments beside StrykerJS, on the same changed lines of one project. Stryker is installed on first use.
import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { env, folder, project, read, repository, write } from '../helpers/repo';
import { bin, figure } from './measure';

const MODULES = 8;

const source = (n) => `export function price${n}(items) {
  let sum = 0;
  for (const item of items) sum += item.cost * item.count;
  return sum + ${n};
}
`;
const testOf = (n) => `import { expect, test } from 'vitest';
import * as shop from '../src/part-${n}.js';

test('adds up', () => expect(shop.price${n}([{ cost: 2, count: 3 }])).toBe(${6 + n}));
`;
const feature = `export function shipping(order) {
  if (order.items.length === 0) throw new Error('The order is empty');
  let fee = order.abroad ? 12 : 5;
  if (price0(order.items) >= 100 && !order.abroad) {
    fee = 0;
  }
  return fee;
}
`;
const featureTests = `const order = (cost, abroad) => ({ items: [{ cost, count: 1 }], abroad });
test('ships', () => {
  expect(() => shop.shipping({ items: [] })).toThrow('The order is empty');
  expect([order(99), order(100), order(100, true)].map(shop.shipping)).toEqual([5, 0, 12]);
});
`;

function installStryker() {
  const home = process.env.STRYKER_HOME ?? folder();
  if (fs.existsSync(path.join(home, 'node_modules'))) return home;
  fs.cpSync(path.join(project, 'test/bench/stryker'), home, { recursive: true });
  execFileSync('npm', ['ci', '--ignore-scripts'], { cwd: home, stdio: 'ignore' });
  return home;
}

/** Seconds on the clock. The command's output is left beside the project. */
function timed(cwd, program, ...args) {
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(program, args, { cwd, env, encoding: 'utf8' });
  expect(status, stdout + stderr).toBe(0);
  write(cwd, { '../output': stdout });
  return (performance.now() - start) / 1000;
}

test('the experiments beside StrykerJS', () => {
  const parts = Array.from({ length: MODULES }, (_, n) => [
    [`src/part-${n}.js`, source(n)],
    [`test/part-${n}.test.js`, testOf(n)],
  ]);
  const dir = repository({
    ...Object.fromEntries(parts.flat()),
    'package.json': { type: 'module', scripts: { test: 'vitest run' } },
    'elves.config.json': { proof: { budget_seconds: 900 } },
    '.gitignore': 'node_modules\n.stryker-tmp\n',
  });
  fs.cpSync(path.join(installStryker(), 'node_modules'), path.join(dir, 'node_modules'), {
    recursive: true,
    verbatimSymlinks: true,
  });
  write(dir, { 'src/part-0.js': source(0) + feature, 'test/part-0.test.js': testOf(0) + featureTests });
  const stryker = (runner) =>
    timed(
      dir,
      'node_modules/.bin/stryker',
      'run',
      '--testRunner',
      runner,
      '--mutate',
      'src/part-0.js:6-13',
      '--reporters',
      'clear-text',
    );

  figure('one run of the suite: seconds', timed(dir, 'npm', 'test'));
  // With no receipt from the gates, this includes a run of the whole suite, as Stryker's time does.
  const ours = timed(dir, process.execPath, bin, 'challenge', '--base', 'HEAD', '--wait', '900', '--json');
  const { evidence, faults } = JSON.parse(read(dir, '../output'));
  expect(evidence).toBe('tested');
  figure(`elves challenge, ${faults.noticed} faults: seconds`, ours);
  for (const [runner, limit] of [['command', 0.5], ['vitest']]) {
    const theirs = stryker(runner);
    figure(
      `Stryker's ${runner} runner, ${/with (\d+) mutant/.exec(read(dir, '../output'))[1]} mutants: seconds`,
      theirs,
    );
    figure(`our time as a share of that`, ours / theirs, limit);
  }
});
