import fs from 'node:fs';
import path from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { madeByGates } from '../../scripts/src/gates/made';
import { runGates } from '../../scripts/src/gates/run';
import { openBatch, review, sample } from '../helpers/night';
import { elves, exists, git, ok, read, repository, write } from '../helpers/repo';
import { COUNT, gate, HOLD, marks, release, until, useBareEnvironment } from './helpers';

beforeAll(useBareEnvironment);

const run = async (root, gates, more = {}) => (await runGates({ root, gates, bookkeeping: {}, ...more })).results;
const made = (root) => Object.keys(madeByGates(root));

test('a baseline leaves the tree as it found it, though a later gate needs what an earlier one made', async () => {
  const root = repository({ 'env.d.ts': 'dev\n', 'gone.txt': 'x\n' });
  write(root, { 'draft.md': 'mine\n' });
  const build = gate(
    'build',
    'echo build > env.d.ts; rm gone.txt; mkdir -p dist/a; echo $$ > dist/a/x.js; echo 1 > app',
  );
  const results = await run(root, [build, gate('test', 'test -e dist/a/x.js -a -e app')], { isBaseline: true });
  expect(results).toMatchObject([
    { status: 'passed', restored_files: ['env.d.ts', 'gone.txt'], made_files: ['app', 'dist/a/x.js'] },
    { status: 'passed' },
  ]);
  expect([git(root, 'status', '--porcelain'), exists(root, 'dist')]).toEqual(['?? draft.md', false]);
});

test('what the person changes while a baseline runs is still theirs when it ends', async () => {
  const root = repository({ 'a.txt': 'one\n' });
  const gates = [gate('test', `${COUNT}; ${HOLD}`)];
  await run(root, gates, { isBaseline: true, waitSeconds: 0 });
  await until(() => marks(root).length === 1);
  write(root, { 'a.txt': 'edited\n', 'new.txt': 'mine\n' });
  release(root);
  expect((await run(root, gates, { isBaseline: true }))[0].status).toBe('changed');
  expect([read(root, 'a.txt'), read(root, 'new.txt'), made(root)]).toEqual(['edited\n', 'mine\n', []]);
});

test('a baseline also removes more files than can be kept out of commits, and earns no receipt', async () => {
  const root = repository({ 'a.txt': 'one\n' });
  const gates = [gate('test', 'mkdir coverage; for i in $(seq 310); do : > coverage/$i; done')];
  expect((await run(root, gates, { isBaseline: true }))[0].status).toBe('changed');
  expect([exists(root, 'coverage'), made(root)]).toEqual([false, []]);
});

test("a new file is the gate's once it writes it again; one that it leaves alone is work", async () => {
  const root = repository({ 'a.txt': 'one\n' });
  const gates = [
    gate('test', 'echo $$ > report.txt; test -e work.js || { echo 1 > work.js; touch -t 202001010000 work.js; }'),
  ];
  expect((await run(root, gates))[0].status).toBe('changed');
  expect((await run(root, gates))[0].status).toBe('passed');
  expect(made(root)).toEqual(['report.txt']);
  git(root, 'add', 'report.txt');
  expect(made(root)).toEqual([]);
});

test('a generated file that follows the work is left for the commit', async () => {
  const root = repository({ 'api.txt': 'one\n', 'schema.txt': 'stale\n' });
  const gates = [gate('build', 'cp api.txt schema.txt')];
  await run(root, gates, { isBaseline: true });
  expect(read(root, 'schema.txt')).toBe('stale\n');
  write(root, { 'api.txt': 'two\n' });
  expect((await run(root, gates))[0]).toMatchObject({ status: 'changed', changed_files: ['schema.txt'] });
  expect(read(root, 'schema.txt')).toBe('two\n');
});

test('a night whose gates write files commits only the work', async () => {
  const gates = { build: 'echo build > env.d.ts; ln -sfn src link', test: 'date +%s%N > report.txt' };
  const dir = repository({
    ...sample,
    'env.d.ts': 'dev\n',
    'elves.config.json': { gates, proof: { budget_seconds: 0 } },
  });
  const { checks } = await ok(dir, ['preflight', 'plan.md', '--local']);
  expect(checks.find(({ id }) => id === 'gate:build')).toMatchObject({
    status: 'warn',
    message: expect.stringContaining('env.d.ts'),
  });
  expect(git(dir, 'status', '--porcelain')).toBe('');
  await ok(dir, ['start', 'plan.md', '--local']);
  await openBatch(dir);
  write(dir, { 'src/double.js': 'export const double = (a) => a * 2;\n' });
  expect(await elves(dir, ['gates', 'run'])).toMatchObject({
    code: 0,
    out: expect.stringMatching(/left out of commits.*report\.txt/),
  });
  await ok(dir, ['commit', 'Add double']);
  await review(dir);
  await ok(dir, ['batch', 'complete']);
  expect(git(dir, 'diff', '--name-only', 'main', 'HEAD', '--', '.', ':!plan.md')).toBe('src/double.js');
  expect(fs.lstatSync(path.join(dir, 'link')).isSymbolicLink()).toBe(true);
});
