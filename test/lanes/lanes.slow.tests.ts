import fs from 'node:fs';
import path from 'node:path';
import { expect, test, vi } from 'vitest';
import { next, refused, review, session, startedRun } from '../helpers/night';
import { commitAll, elves, exists, git, ok, read, write } from '../helpers/repo';
import { agree, independentPlan, proveLane, startLane, statuses } from './helpers';

// Each test is dozens of processes, which a busy machine can take minutes over.
vi.setConfig({ testTimeout: 900_000 });

const plan = { 'plan.md': independentPlan('Double', 'Halve') };
const testsOf = (...names) =>
  `import { expect, test } from 'vitest';\n${names.map((name) => `test('${name} works', () => {\n  expect(${name}(2)).toBe('${name}');\n});\n`).join('')}`;

test('a batch is proved in its lane, completed only by its join, and rolled back by itself', async () => {
  const dir = await startedRun(plan, { remote: true });
  const [one, two] = [await startLane(dir, 1), await startLane(dir, 2)];
  const { proved } = session(dir);
  expect((await next(dir)).step).toBe('lanes');
  expect(await refused(dir, ['batch', 'join', '1'])).toEqual(['lane']);
  expect((await proveLane(two, { 'src/halve.js': 'halve\n' })).next.step).toBe('lane-done');
  expect([statuses(dir), session(dir).proved]).toEqual([['in_progress', 'in_progress'], proved]);
  expect(read(dir, 'plan.md')).not.toContain('[x]');
  expect(git(dir, 'ls-remote', '--heads', 'origin')).not.toContain('elves-lanes');

  expect(await next(dir)).toMatchObject({ step: 'join', batch: 2 });
  expect(await ok(dir, ['batch', 'join'])).toMatchObject({ batch: 2, status: 'complete', push: 'pushed' });
  expect(git(dir, 'log', '--merges', '--format=%s')).toBe('[feat/night · Batch 2/2] Join Halve');
  expect([exists(two, '.'), read(dir, 'plan.md').includes('[x] Add Halve')]).toEqual([false, true]);
  expect((await ok(dir, ['batch', 'join', '2'])).already).toBe(true);

  await proveLane(one, { 'src/double.js': 'double\n' });
  write(one, { 'afterthought.txt': 'not joined\n' });
  expect((await ok(dir, ['batch', 'join', '1'])).message).toContain(one);
  expect([exists(one, 'afterthought.txt'), exists(dir, 'afterthought.txt')]).toEqual([true, false]);
  await ok(dir, ['batch', 'rollback', '2', '--why', 'Wrong']);
  expect([exists(dir, 'src/double.js'), exists(dir, 'src/halve.js')]).toEqual([true, false]);
});

test("a conflict is fixed in the home, where it may lose neither side's tests and is reviewed again", async () => {
  const dir = await startedRun({ ...plan, 'sum.test.js': testsOf('sum') });
  const [one, two] = [await startLane(dir, 1), await startLane(dir, 2)];
  await proveLane(one, { 'sum.test.js': testsOf('sum', 'double') });
  await proveLane(two, { 'sum.test.js': testsOf('sum', 'halve') });
  await ok(dir, ['batch', 'join', '1']);
  expect(await refused(dir, ['batch', 'join', '2'])).toEqual(['join-conflict']);
  git(dir, 'merge', '--abort');
  expect((await next(dir)).step).toBe('join');
  expect(await refused(dir, ['batch', 'join'])).toEqual(['join-conflict']);

  write(dir, { 'sum.test.js': testsOf('sum', 'double'), 'src/halve.js': 'halve\n' });
  await ok(dir, ['commit', 'Join the batch']);
  expect(await refused(dir, ['batch', 'join'])).toEqual(['integrity', 'review']);
  write(dir, { 'sum.test.js': testsOf('sum', 'double', 'halve') });
  await ok(dir, ['commit', 'Keep both tests']);
  await review(dir);
  expect((await ok(dir, ['batch', 'join'])).status).toBe('complete');
});

test('a red join is not pushed, and blocking it or a conflict takes the batch off the branch', async () => {
  const dir = await startedRun({ 'plan.md': independentPlan('One', 'Two', 'Three') }, { remote: true });
  const lanes = [await startLane(dir, 1), await startLane(dir, 2), await startLane(dir, 3)];
  await proveLane(lanes[0], { 'one.txt': '1\n' });
  await proveLane(lanes[1], { 'two.txt': '2\n' }, { criteria: [{ text: 'It is alone', check: 'test ! -e one.txt' }] });
  await proveLane(lanes[2], { 'one.txt': '3\n' });
  await ok(dir, ['batch', 'join', '1']);
  expect(await refused(dir, ['batch', 'join', '2'])).toEqual(['check']);
  expect(git(dir, 'ls-tree', '--name-only', '@{upstream}')).not.toContain('two.txt');
  expect(await next(dir)).toMatchObject({ step: 'gates', batch: 2 });
  expect((await ok(dir, ['batch', 'block', '--why', 'They cannot both stand'])).next.step).toBe('join');
  expect(await refused(dir, ['batch', 'join', '3'])).toEqual(['join-conflict']);
  await ok(dir, ['batch', 'block', '--why', 'Nor can these']);
  expect([exists(dir, 'two.txt'), read(dir, 'one.txt'), git(dir, 'status', '--porcelain')]).toEqual([false, '1\n', '']);
  expect([read(lanes[1], 'two.txt'), read(lanes[2], 'one.txt')]).toEqual(['2\n', '3\n']);
  expect(statuses(dir)).toEqual(['complete', 'blocked', 'blocked']);
});

test('waivers given in a lane hold after its join, whatever a sibling has added', async () => {
  const count = 'n=$(cat *.test.js | grep -c "^test"); printf "# tests $n\\n# pass $n\\n# fail 0\\n"';
  const dir = await startedRun({
    'plan.md': independentPlan('Double', ['Halve', '- [ ] Remove the old function and its test\n']),
    'elves.config.json': { gates: { test: count } },
    'sum.test.js': testsOf('sum', 'old'),
  });
  const [one, two] = [await startLane(dir, 1), await startLane(dir, 2)];
  await proveLane(one, { 'double.test.js': testsOf('double', 'twice') });
  await expect(proveLane(two, { 'sum.test.js': testsOf('sum') })).rejects.toThrow('ran 1 tests, where it ran 2');
  const ids = (await ok(two, ['integrity']).catch((error) => JSON.parse(error.message.replace(/^.*\n/, '')))).findings;
  const grounds = ['--quote', 'Remove the old function and its test', '--why', 'As planned'];
  await ok(two, ['integrity', 'waive', ...ids.map(({ id }) => id), ...grounds]);
  await ok(two, ['batch', 'complete']);
  await ok(dir, ['batch', 'join', '1']);
  expect((await ok(dir, ['batch', 'join', '2'])).status).toBe('complete');
});

test('a lane follows its batch through a change of ids, and keeps to its own branch and batch', async () => {
  const dir = await startedRun({
    ...plan,
    '.gitignore': 'installed\n',
    'elves.config.json': { gates: { test: 'true' }, lanes: { setup: 'echo "$ELVES_HOME" >> installed' } },
  });
  const two = await startLane(dir, 2);
  expect([await startLane(dir, 2), read(two, 'installed')]).toEqual([two, `${dir}\n`]);
  write(dir, { 'plan.md': independentPlan('Zero', 'Double', 'Halve') });
  await ok(dir, ['plan', 'accept']);
  expect((await agree(two)).next).toMatchObject({ step: 'implement', batch: 3 });
  for (const args of [['batch', 'block', '1', '--why', 'No'], ['batch', 'start', '1'], ['ready'], ['finish']])
    expect(await refused(two, args)).toEqual(['lane']);

  const branch = git(two, 'branch', '--show-current');
  git(two, 'switch', '-q', 'main');
  write(two, { 'halve.txt': 'halve\n' });
  expect(await refused(two, ['commit', 'On the default branch'])).toEqual(['branch']);
  git(two, 'switch', '-q', branch);
  commitAll(two);
  fs.rmSync(two, { recursive: true });
  expect(read(await startLane(dir, 3), 'halve.txt')).toBe('halve\n');
  expect(await refused(dir, ['batch', 'skip', '3', '--why', 'Nothing to do'])).toEqual(['change']);
  await ok(two, ['batch', 'block', '--why', 'Stuck']);
  expect([statuses(dir), exists(two, 'halve.txt')]).toEqual([['pending', 'pending', 'blocked'], true]);
});

test('a run with an open lane stops, resumes in a fresh clone, and ends at its deadline with the work kept', async () => {
  const dir = await startedRun(plan, { remote: true });
  const one = await startLane(dir, 1);
  write(one, { 'half-done.txt': 'half\n' });
  expect(await refused(dir, ['finish'])).toEqual(['batch']);
  expect((await ok(one, ['stop', '--why', 'Enough'])).push).toBe('pushed');

  const clone = path.join(dir, '../clone');
  git(dir, 'clone', '-q', '../origin.git', clone);
  git(clone, 'remote', 'set-url', '--push', 'origin', '../nowhere.git');
  expect((await ok(clone, ['resume'])).next).toMatchObject({ step: 'start-batch', batch: 1 });
  expect(session(clone).batches[0]).toMatchObject({ status: 'pending', attempts: 0 });

  await ok(dir, ['resume', '--until', '1s']);
  await expect.poll(async () => (await next(dir)).step, { timeout: 60_000, interval: 500 }).toBe('finish');
  expect((await next(one)).step).toBe('lane-done');
  await ok(dir, ['finish']);
  const [batch] = JSON.parse(
    read(dir, `.elves/runs/${fs.readdirSync(path.join(dir, '.elves/runs'))[0]}/session.json`),
  ).batches;
  expect(git(dir, 'show', `${batch.kept_refs[0]}:half-done.txt`)).toBe('half');
  expect([batch.status, exists(one, 'half-done.txt'), exists(dir, 'half-done.txt')]).toEqual(['blocked', true, false]);
});

test('a start and a join that are killed while git is at work can be given again', async () => {
  const dir = await startedRun(plan);
  async function killIn(hook, args) {
    const file = path.join(dir, '.git/hooks', hook);
    // The hook fails once it is removed, so the git that outlives the command changes nothing more.
    fs.writeFileSync(file, `#!/bin/sh\ntouch "${file}.began"\nwhile [ -e "${file}" ]; do sleep 0.1; done\nexit 1\n`, {
      mode: 0o755,
    });
    const call = elves(dir, args);
    await expect.poll(() => fs.existsSync(`${file}.began`), { timeout: 120_000 }).toBe(true);
    call.child.kill('SIGKILL');
    await call;
    fs.rmSync(file);
  }
  await killIn('post-checkout', ['batch', 'start', '1', '--worktree']);
  await proveLane(await startLane(dir, 1), { 'double.txt': 'double\n' });
  await killIn('pre-commit', ['batch', 'join']);
  expect(await ok(dir, ['batch', 'join'])).toMatchObject({ status: 'complete', already: false });
  expect([session(dir).batches[0].attempts, git(dir, 'rev-list', '--count', '--merges', 'HEAD')]).toEqual([1, '1']);
});

test("a lane has the project's dependencies, installed by the command that was found", async () => {
  const dir = await startedRun({
    ...plan,
    '.gitignore': 'node_modules\n',
    '.npmrc': 'offline=true\naudit=false\nfund=false\n',
    'package.json': { name: 'app', version: '1.0.0', dependencies: { tool: 'file:vendor/tool' } },
    'vendor/tool/package.json': { name: 'tool', version: '1.0.0' },
  });
  const lane = await startLane(dir, 1);
  expect([exists(lane, 'node_modules/tool/package.json'), git(lane, 'status', '--porcelain')]).toEqual([true, '']);
});
