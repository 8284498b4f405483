// The copy is what is tested, and the person's files are left as they were.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { expect, test, vi } from 'vitest';
import { isAlive } from '../../scripts/src/system/platform';
import { elves, env, exists, folder, read, repository, write } from '../helpers/repo';
import { challenged, challengeIn, discount, gates, script, shop } from './helpers';

/** Every file and link outside git's and Elves' own folders. */
function contentsOf(dir) {
  const entries = fs.readdirSync(dir, { withFileTypes: true }).filter(({ name }) => !/^\.(git|elves)$/.test(name));
  return entries.map((entry) => {
    const file = path.join(dir, entry.name);
    if (entry.isSymbolicLink()) return [entry.name, fs.readlinkSync(file)];
    return [entry.name, entry.isDirectory() ? contentsOf(file) : fs.readFileSync(file, 'latin1')];
  });
}

const link = (target, file) => {
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.symlinkSync(target, file);
};
const through = (name, ...lines) =>
  script(`const cart = require('${name}');`, 'assert.equal(cart.total([1]), 1);', ...lines);
const both = [discount.small, discount.large];

test('a workspace link leads into the copy, and installed packages and ignored settings are there', async () => {
  const needs = "require('left'); require('../local.json');";
  const before = {
    ...gates({ test: 'node test/cart.test.js' }),
    '.gitignore': 'node_modules/\nlocal.json\n',
    'local.json': '1',
    'node_modules/left/index.js': '',
    'packages/cart/index.js': shop['src/cart.js'],
    'test/cart.test.js': through('@shop/cart', needs),
  };
  const change = {
    'packages/cart/index.js': discount.code,
    'test/cart.test.js': through('@shop/cart', needs, ...both),
  };
  const prepare = (dir) => link(path.join(dir, 'packages/cart'), path.join(dir, 'node_modules/@shop/cart'));
  expect(await challenged(before, change, { prepare })).toMatchObject({ evidence: 'tested', new_tests: 'fail' });
});

test('tests that reach the original by a link outside the project are unmeasured, not untested', async () => {
  const global = folder();
  const before = { ...shop, 'test/cart.test.js': through('cart') };
  const change = { 'src/cart.js': discount.code, 'test/cart.test.js': through('cart', ...both) };
  const prepare = (dir) => link(path.join(dir, 'src/cart.js'), path.join(global, 'cart.js'));
  const { evidence, reason, gaps } = await challenged(before, change, { prepare, vars: { NODE_PATH: global } });
  expect([evidence, reason, gaps]).toEqual(['unmeasured', expect.stringContaining('from somewhere else'), []]);
});

test('tests of ignored build output get a build of each variant', async () => {
  const before = {
    ...shop,
    ...gates({ build: 'mkdir -p dist && cp src/*.js dist', test: 'node test/cart.test.js' }),
    '.gitignore': 'dist\n',
    'test/cart.test.js': through('../dist/cart'),
  };
  const code = { 'src/more.js': discount.code, 'dist/more.js': discount.code, 'dist/cart.js': shop['src/cart.js'] };
  const { dir, ...result } = await challenged(before, {
    ...code,
    'test/cart.test.js': through('../dist/more', ...both),
  });
  expect(result).toMatchObject({ evidence: 'tested', new_tests: 'fail' });
  expect(read(dir, 'dist/more.js')).toBe(discount.code);
});

test.each(['.venv', '../venv'])('an editable Python install in %s gives the copy, not the original', async (place) => {
  const testing = (...lines) => `from shop import fee\n${lines.join('\n')}\n`;
  const dir = repository({
    '.gitignore': '.venv\n',
    'src/shop/__init__.py': '',
    'src/shop/fee.py': '',
    'test_fee.py': testing(),
  });
  const venv = path.resolve(dir, place);
  execFileSync('python3', ['-m', 'venv', '--without-pip', venv], { env });
  const packages = path.join(venv, 'lib', fs.readdirSync(path.join(venv, 'lib'))[0], 'site-packages');
  write(packages, { '__editable__.shop.pth': `${dir}/src\n` });
  write(dir, {
    ...gates({ test: `${venv}/bin/python test_fee.py` }),
    'src/shop/fee.py': 'def fee(n):\n    return n + 1\n',
    'test_fee.py': testing('assert fee.fee(1) == 2'),
  });
  const before = contentsOf(path.dirname(dir));
  expect(await challengeIn(dir)).toMatchObject({ evidence: 'tested', new_tests: 'fail', faults: { noticed: 1 } });
  expect(contentsOf(path.dirname(dir))).toEqual(before);
});

test('a kill while a fault is planted changes no file, and the next call cleans up and goes on', async () => {
  const signals = folder();
  // The suite stands still at the first planted fault, until it is told not to.
  const pause = `if grep -q 'return undefined' src/cart.js && [ ! -e ${signals}/go ]; then touch ${signals}/planted; sleep 600; fi`;
  const dir = repository({
    ...shop,
    ...gates({ test: `${pause}; node test/cart.test.js` }, { proof: { budget_seconds: 500 } }),
  });
  write(dir, { 'src/cart.js': discount.code, 'test/cart.test.js': discount.testing(...both) });
  const before = contentsOf(dir);
  expect(await elves(dir, ['challenge', '--base', 'HEAD', '--wait', '0', '--json'])).toMatchObject({
    code: 4,
    json: { running: true },
  });
  await vi.waitUntil(() => exists(signals, 'planted'), { timeout: 300_000 });
  const [{ runner }, { group, folder: copy }] = ['job', 'progress'].map((name) =>
    JSON.parse(read(dir, `.elves/evidence/${name}.json`)),
  );
  process.kill(runner.pid, 'SIGKILL');
  expect(contentsOf(dir)).toEqual(before);
  write(signals, { go: '' });
  expect(await challengeIn(dir)).toMatchObject({ evidence: 'tested' });
  expect([isAlive(group), fs.existsSync(copy), contentsOf(dir)]).toEqual([false, false, before]);
});
