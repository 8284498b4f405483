// What the person has in the checkout is neither committed nor taken away, and what is taken away is named.
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { markAgentGone, setAsidePersonsWork } from '../../scripts/src/run/lifecycle/persons-work';
import { openRun } from '../../scripts/src/run/session/store';
import { openBatch, planOf, proveWork, sample, session, startedRun } from '../helpers/night';
import { commitAll, elves, env, exists, git, ok, read, repository, write } from '../helpers/repo';
import { independentPlan, proveLane, startLane } from '../lanes/helpers';

Object.assign(process.env, env);

const tracked = (dir) => git(dir, 'ls-tree', '-r', '--name-only', 'HEAD').split('\n');

test("a block reverts the run's commits alone, and names all that it takes and leaves", async () => {
  const dir = await startedRun();
  await openBatch(dir);
  await ok(write(dir, { 'src/half.js': 'half' }), ['commit', 'Half of it']);
  commitAll(write(dir, { 'mine.js': '' }), 'My own commit');
  const payload = {
    hook_event_name: 'PreToolUse',
    cwd: dir,
    tool_name: 'Bash',
    tool_input: { command: 'git commit -am More' },
  };
  expect((await elves(dir, ['hook', 'pre-tool'], { input: payload })).code).toBe(0);
  commitAll(write(dir, { 'src/more.js': '' }), 'More');
  write(dir, { 'draft.txt': 'draft', '.env': 'KEY=1' });
  const { message, kept_refs: kept } = await ok(dir, ['batch', 'block', '--why', 'Stuck']);
  expect(tracked(dir)).toEqual(['elves.config.json', 'mine.js', 'plan.md', 'src/sum.js']);
  expect(message).toContain('committed changes to src/half.js, src/more.js; uncommitted changes to draft.txt');
  expect(message).toMatch(/Left on the branch.*My own commit/);
  expect(session(dir).batches[0].outside_commits).toMatchObject([{ subject: 'My own commit' }]);
  expect([read(dir, '.env'), git(dir, 'show', `${kept[0]}:draft.txt`)]).toEqual(['KEY=1', 'draft']);
});

test("a plain commit that rewrites the batch's own lines goes with it, by name", async () => {
  const dir = await startedRun();
  await openBatch(dir);
  await ok(write(dir, { 'src/half.js': 'half\n' }), ['commit', 'Half of it']);
  commitAll(write(dir, { 'src/half.js': 'more\n' }), 'Touch up');
  expect((await ok(dir, ['batch', 'block', '--why', 'Stuck'])).message).toContain(
    '"Touch up", which Elves did not make',
  );
  expect(exists(dir, 'src/half.js')).toBe(false);
});

test('what changed while no agent was at work stays in place through a completed batch and a blocked one', async () => {
  const dir = await startedRun({ 'README.md': 'App\n', 'old.txt': '' });
  await openBatch(dir);
  markAgentGone(write(dir, { 'src/begun.js': '' }));
  write(dir, { 'README.md': 'My draft\n', 'notes.txt': 'Mine', 'old.txt': null });
  git(dir, 'add', 'README.md');
  await setAsidePersonsWork(await openRun(dir));
  await proveWork(dir, { 'src/double.js': '' });
  await ok(dir, ['batch', 'complete']);
  expect(session(dir).batches[0].proof.files).toEqual(['src/begun.js', 'src/double.js']);
  await openBatch(dir);
  await ok(write(dir, { 'src/halve.js': '' }), ['batch', 'block', '--why', 'Stuck']);
  await ok(dir, ['finish']);
  expect(git(dir, 'diff', '--name-only', 'main', 'HEAD').split('\n')).toEqual([
    'plan.md',
    'src/begun.js',
    'src/double.js',
  ]);
  expect([read(dir, 'README.md'), read(dir, 'notes.txt'), exists(dir, 'old.txt')]).toEqual([
    'My draft\n',
    'Mine',
    false,
  ]);
});

test('source that git ignores is named until it is committed, and what a build made is not', async () => {
  const dir = await startedRun({ '.gitignore': 'lib/\nbuild/\n', 'src/cart.ts': '' });
  const files = { 'src/build/tax.js': '', 'lib/cart.js': '', 'build/tax.js': '', 'src/lib/scratch.js': '' };
  write(dir, { ...files, 'src/a.js': "import './build/tax.js';\nimport '../lib/cart.js';\n" });
  expect((await ok(dir, ['commit', 'Add a'])).message).toContain('Git ignores src/build/tax.js');
  expect(session(dir).missing_from_clones).toEqual([{ path: 'src/build/tax.js', kind: 'ignored-source' }]);
  git(dir, 'add', '--force', 'src/build/tax.js');
  await ok(dir, ['commit', 'Add tax']);
  expect(session(dir).missing_from_clones).toEqual([]);
});

test("a lane's submodule commit is joined and can be rolled back, and its set-up's files are never committed", async () => {
  const library = repository({ 'notes.txt': 'one\n' });
  const setup =
    'git -c protocol.file.allow=always submodule update -q --init && ln -s "$ELVES_HOME" node_modules && echo x >> lock';
  const config = { ...sample['elves.config.json'], lanes: { setup } };
  const files = {
    'plan.md': independentPlan('One', 'Two'),
    '.gitignore': 'node_modules/\n',
    lock: '',
    'elves.config.json': config,
  };
  const dir = repository({ ...sample, ...files });
  git(dir, '-c', 'protocol.file.allow=always', 'submodule', 'add', '-q', library, 'shared');
  commitAll(dir);
  await ok(dir, ['start', 'plan.md']);
  const lane = await startLane(dir, 1);
  expect(fs.lstatSync(path.join(lane, 'node_modules')).isSymbolicLink()).toBe(true);
  const inner = commitAll(write(path.join(lane, 'shared'), { 'notes.txt': 'two\n' }));
  await proveLane(lane, { 'src/one.js': '' });
  await ok(dir, ['batch', 'join']);
  expect(session(dir).batches[0].proof.files).toEqual(['shared', 'src/one.js']);
  expect([git(dir, 'rev-parse', 'HEAD:shared'), read(dir, 'shared/notes.txt')]).toEqual([inner, 'two\n']);
  expect(session(dir).missing_from_clones).toEqual([{ path: 'shared', kind: 'submodule-commit' }]);
  await ok(dir, ['batch', 'rollback', '--why', 'Wrong']);
  expect([git(dir, 'status', '--porcelain'), read(dir, 'shared/notes.txt')]).toEqual(['', 'one\n']);
});

test('a path is found through a linked folder', async () => {
  const dir = await startedRun({ 'plan.md': planOf('Only') });
  fs.symlinkSync(dir, `${dir}-link`);
  const { files } = await ok(write(dir, { 'src/a.js': '', 'src/b.js': '' }), [
    'commit',
    'Add a',
    `${dir}-link/src/a.js`,
  ]);
  expect(files).toEqual(['src/a.js']);
});
