// Repositories as people really keep them, and the ordinary git that agents really type.
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import {
  doBatch,
  next,
  openBatch,
  planOf,
  proveWork,
  refused,
  review,
  sample,
  session,
  startedRun,
} from '../helpers/night';
import { commitAll, elves, exists, folder, git, ok, read, repository, write } from '../helpers/repo';

const hook = (dir, script) =>
  fs.writeFileSync(path.join(dir, '.git/hooks/pre-commit'), `#!/bin/sh\n${script}\n`, { mode: 0o755 });
const tracked = (dir) => git(dir, 'ls-tree', '-r', '--name-only', 'HEAD').split('\n');

test('a red night ends although a commit hook refuses its work', async () => {
  const dir = await startedRun({}, { flags: ['--open-ended'] });
  await ok(dir, ['batch', 'start']);
  hook(dir, 'test ! -e broken');
  await ok(write(dir, { broken: 'precious' }), ['note', 'instruction', 'End it now']);
  const { ready, summary } = await ok(dir, ['finish']);
  expect(ready).toBe(false);
  expect(git(dir, 'show', `${/refs\/elves\/[\w/-]+/.exec(summary)[0]}:broken`)).toBe('precious');
  expect(git(dir, 'status', '--porcelain')).toBe('');
});

test("an ignored TODO.md, a stashed file, a linked docs folder and a hook's variables are all left as they are", async () => {
  const dir = repository({
    ...sample,
    '.gitignore': 'TODO.md\n',
    'site/index.md': '',
    'elves.config.json': { gates: { test: 'test -z "$GIT_INDEX_FILE"' } },
  });
  fs.symlinkSync('site', path.join(dir, 'docs'));
  commitAll(dir);
  write(dir, { 'TODO.md': 'Private\n', 'notes.txt': 'Mine' });
  await ok(dir, ['gates', 'run'], { vars: { GIT_INDEX_FILE: '.git/index' } });
  await ok(dir, ['start', 'plan.md']);
  fs.utimesSync(path.join(dir, 'notes.txt'), 1, 1);
  await ok(write(dir, { 'src/a.js': '' }), ['commit', 'Add a']);
  expect(tracked(dir).filter((file) => /TODO|notes|survival/.test(file))).toEqual([]);
  expect(exists(dir, 'site/plans/plan-survival-guide.md')).toBe(true);
  expect((await elves(dir, ['commit', 'Share it', 'TODO.md'])).code).toBe(2);
});

test('moving a file into a folder of its name, linking a folder and untracking a file are all committed', async () => {
  const dir = await startedRun({ tool: 'a script', 'local.cfg': 'mine' });
  git(dir, 'mv', 'tool', 'main');
  fs.mkdirSync(path.join(dir, 'tool'));
  git(dir, 'mv', 'main', 'tool/main');
  fs.renameSync(path.join(dir, 'src'), path.join(dir, 'lib'));
  fs.symlinkSync('lib', path.join(dir, 'src'));
  git(dir, 'rm', '-q', '--cached', 'local.cfg');
  await ok(write(dir, { '.gitignore': 'local.cfg\n' }), ['commit', 'Rearrange']);
  expect(tracked(dir).filter((file) => /^(tool|lib|src|local)/.test(file))).toEqual(['lib/sum.js', 'src', 'tool/main']);
  expect([git(dir, 'status', '--porcelain'), read(dir, 'local.cfg')]).toEqual(['', 'mine']);
});

test('work in a repository of its own is not taken for committed', async () => {
  const dir = await startedRun();
  await openBatch(dir);
  git(write(path.join(dir, 'web'), { 'app.js': '' }), 'init', '-q');
  await proveWork(dir, { 'src/a.js': '' });
  expect(await refused(dir, ['batch', 'complete'])).toEqual(['commit']);
});

test("a block takes out the agent's own merges, its ticks, and what its ignore rules hid", async () => {
  const dir = await startedRun({ 'test/old.test.js': "test('old', () => { expect(f()).toBe(1); });\n" });
  await ok(dir, ['batch', 'start']);
  const side = path.join(folder(), 'side');
  git(dir, 'worktree', 'add', '-qb', 'try', side);
  commitAll(write(side, { 'test/old.test.js': null }));
  git(dir, 'merge', '-q', '--no-ff', '--no-commit', 'try');
  write(dir, {
    '.gitignore': 'vendor\n',
    'vendor/lib.js': 'installed',
    'plan.md': read(dir, 'plan.md').replace('[ ]', '[x]'),
  });
  await ok(dir, ['commit', 'Take the experiment']);
  expect(git(dir, 'show', 'HEAD:plan.md')).not.toContain('[x]');
  expect((await elves(dir, ['integrity', '--json'])).json.findings).toMatchObject([{ kind: 'test-deleted' }]);
  await ok(dir, ['batch', 'block', '--why', 'No good']);
  expect([exists(dir, 'test/old.test.js'), read(dir, 'plan.md'), git(dir, 'status', '--porcelain')]).toEqual([
    true,
    sample['plan.md'],
    '',
  ]);
  expect(fs.readdirSync(path.join(dir, '.elves/kept'), { recursive: true }).join()).toContain('vendor/lib.js');
});

test("splitting a batch does not shed the plan's checks", async () => {
  const dir = await startedRun({
    'plan.md': planOf('Big', 'After').replace(
      '- [ ] Add big',
      '- [ ] One\n- [ ] Two\n\n**Verify:** `test -e src/batch-1.js`',
    ),
  });
  await ok(dir, ['batch', 'split', '--keep', '2', '--why', 'Too large']);
  await doBatch(dir);
  expect(await refused(dir, ['batch', 'skip', '--why', 'Nothing is left'])).toEqual(['criteria']);
  await openBatch(dir);
  await ok(dir, ['gates', 'run']);
  await review(dir);
  await ok(dir, ['batch', 'complete']);
  expect(session(dir).batches[1].proof.checks).toMatchObject([{ name: 'V1', status: 'passed' }]);
});

test('a shallow clone resumes, and finish proves what others have pushed since ready', async () => {
  const dir = await startedRun({ 'plan.md': planOf('Only') }, { remote: true });
  await openBatch(dir);
  await ok(write(dir, { 'src/half.js': '' }), ['commit', 'Half of it']);
  const clone = folder();
  git(clone, 'clone', '-q', '--depth', '1', `file://${dir}/../origin.git`, '.');
  await ok(clone, ['resume']);
  await proveWork(clone, { 'src/rest.js': '' });
  await ok(clone, ['batch', 'complete']);
  expect(session(clone).batches[0].proof.files).toEqual(['src/half.js', 'src/rest.js']);
  await ok(clone, ['ready']);
  git(dir, 'pull', '-q', '--ff-only');
  commitAll(write(dir, { broken: '' }));
  git(dir, 'push', '-q');
  expect(await refused(clone, ['finish'])).toEqual(['gate', 'outcome']);
  expect((await next(clone)).step).toBe('mend');
});

test("the remote's default branch is spared, whatever it is called", async () => {
  const dir = repository(sample, { remote: true });
  git(dir, 'switch', '-qc', 'production');
  git(dir, 'push', '-qu', 'origin', 'production');
  git(`${dir}/../origin.git`, 'symbolic-ref', 'HEAD', 'refs/heads/production');
  expect((await ok(dir, ['start', 'plan.md'])).branch).toBe('elves/plan');
  expect(session(dir).default_branch).toBe('production');
});

test('where the plan is TODO.md, a scout item does not become a task', async () => {
  const dir = repository({ ...sample, 'TODO.md': sample['plan.md'] });
  await ok(dir, ['start', 'TODO.md']);
  expect((await ok(dir, ['note', 'scout', 'Tidy up'])).next.step).toBe('start-batch');
  expect([read(dir, 'TODO.md'), git(dir, 'status', '--porcelain')]).toEqual([sample['plan.md'], '']);
  expect((await ok(dir, ['scout', 'list'])).items).toMatchObject([{ text: 'Tidy up' }]);
});

test("run files that the project's own ignore rules let into a commit are off the branch at the end", async () => {
  const dir = await startedRun({ '.gitignore': '!*.md\n' });
  commitAll(dir);
  expect(tracked(dir)).toContain('docs/plans/plan-survival-guide.md');
  await ok(dir, ['batch', 'block', '--why', 'Enough']);
  await ok(dir, ['finish']);
  expect([git(dir, 'diff', '--name-only', 'main'), git(dir, 'status', '--porcelain')]).toEqual(['', '']);
});
