import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { cloneOf } from '../git/helpers';
import { doBatch, next, openBatch, proveWork, refused, sample, session, startedRun } from '../helpers/night';
import { commitAll, elves, env, exists, git, ok, project, repository, write } from '../helpers/repo';

function pushFromElsewhere(dir, files) {
  const clone = write(cloneOf(dir, '-b', 'feat/night'), files);
  const commit = commitAll(clone, 'From a colleague');
  git(clone, 'push', '-q');
  return commit;
}

test("a rejected push is merged, and the other side's changes to tests are not held against the batch", async () => {
  const dir = await startedRun(
    { 'test/old.test.js': "test('old', () => { expect(f()).toBe(1); });\n" },
    { remote: true },
  );
  await openBatch(dir);
  const theirs = pushFromElsewhere(dir, { 'test/old.test.js': null });
  write(dir, { 'src/ours.js': '' });
  const { push, commit } = await ok(dir, ['commit', 'Ours']);
  expect(push).toBe('merged');
  expect(git(dir, 'log', '-1', '--format=%P', 'origin/feat/night')).toBe(`${commit} ${theirs}`);
  expect((await ok(dir, ['integrity'])).findings).toEqual([]);
  await ok(dir, ['batch', 'block', '--why', 'To see what is undone']);
  expect([exists(dir, 'src/ours.js'), exists(dir, 'test/old.test.js')]).toEqual([false, false]);
});

test('a conflict comes back to the agent as a step', async () => {
  const dir = await startedRun({}, { remote: true });
  await openBatch(dir);
  pushFromElsewhere(dir, { 'src/sum.js': 'theirs\n' });
  write(dir, { 'src/sum.js': 'ours\n' });
  expect(await ok(dir, ['commit', 'Ours'])).toMatchObject({ push: 'conflict', next: { step: 'conflict' } });
  expect(await refused(dir, ['commit', 'Merge'])).toEqual(['merge']);
  write(dir, { 'src/sum.js': 'both\n' });
  expect(await ok(dir, ['commit', 'Merge'])).toMatchObject({ push: 'pushed', next: { step: 'gates' } });
});

test('a push that fails does not stop the work, and the next one carries it', async () => {
  const dir = await startedRun({}, { remote: true });
  const origin = path.join(dir, '../origin.git');
  fs.renameSync(origin, `${origin}.away`);
  expect(await doBatch(dir)).toMatchObject({ status: 'complete', push: 'failed' });
  fs.renameSync(`${origin}.away`, origin);
  await ok(dir, ['stop', '--why', 'Bedtime']);
  expect(git(origin, 'rev-parse', 'feat/night')).toBe(git(dir, 'rev-parse', 'HEAD'));
});

test('a fresh clone resumes in the middle of a batch, and the first clone can then catch up', async () => {
  const dir = await startedRun({}, { remote: true });
  await openBatch(dir);
  await proveWork(dir, { 'src/double.js': '' });
  await ok(dir, ['stop', '--why', 'The laptop is closing']);
  const clone = cloneOf(dir);
  expect(await ok(clone, ['resume'])).toMatchObject({ branch: 'feat/night', next: { step: 'gates', batch: 1 } });
  await ok(clone, ['gates', 'run']);
  await ok(clone, ['batch', 'complete']);
  expect((await ok(dir, ['resume'])).next).toMatchObject({ step: 'start-batch', batch: 2 });
});

test('nothing is committed to the default branch', async () => {
  const dir = repository(sample);
  expect((await elves(dir, ['start', 'plan.md', '--branch', 'main'])).code).toBe(2);
  expect((await ok(dir, ['start', 'plan.md'])).branch).toBe('elves/plan');
  git(dir, 'switch', '-q', 'main');
  write(dir, { 'src/a.js': '' });
  expect(await refused(dir, ['commit', 'Oops'])).toEqual(['branch']);
  git(dir, 'merge', '-q', 'elves/plan');
  expect(await refused(dir, ['commit', 'Oops'])).toEqual(['branch']);
});

test('a failing commit hook loses nothing, and only the named paths are committed', async () => {
  const dir = await startedRun();
  fs.writeFileSync(
    path.join(dir, '.git/hooks/pre-commit'),
    '#!/bin/sh\ntest ! -e veto || { echo "Vetoed"; exit 1; }\n',
    { mode: 0o755 },
  );
  write(dir, { veto: '', 'src/a.js': 'a', 'src/b.js': 'b' });
  git(dir, 'add', 'src/b.js');
  expect(await elves(dir, ['commit', 'Add a', 'src/a.js'])).toMatchObject({
    code: 1,
    out: expect.stringContaining('Vetoed'),
  });
  write(dir, { veto: null });
  await ok(path.join(dir, 'src'), ['commit', 'Add a', 'a.js']);
  expect(git(dir, 'show', 'HEAD:src/a.js')).toBe('a');
  expect(git(dir, 'status', '--porcelain')).toBe('A  src/b.js');
});

test("the person's untracked files, and new files that look secret, stay out of commits", async () => {
  const dir = write(repository(sample), { 'my notes.txt': 'private', '.claude/skills/elves/SKILL.md': '' });
  await ok(dir, ['start', 'plan.md']);
  await doBatch(dir);
  expect(git(dir, 'status', '--porcelain')).toBe('M plan.md\n?? .claude/\n?? "my notes.txt"');
  write(dir, { '.env': 'KEY=1', 'src/b.js': '' });
  expect(await refused(dir, ['commit', 'Add b'])).toEqual(['secret']);
});

test('text reaches git and the records as text, less its secrets', async () => {
  const nasty = '--amend $(touch pwned) `touch pwned`; "quoted" {{title}} $& \\n';
  const token = `ghp_${'A1'.repeat(18)}`;
  const dir = await startedRun({
    'plan.md': '# Plan\n\n## Batch 1: $(touch pwned); x\n\n- [ ] A\n\n## Batch 2: B\n\n- [ ] B\n',
  });
  await doBatch(dir);
  await ok(dir, ['note', 'decision', `${nasty} ${token} hunter2hunter2`], { vars: { DB_PASSWORD: 'hunter2hunter2' } });
  write(dir, { 'src/a.js': '' });
  await ok(dir, ['commit', nasty, '--body-file', '-'], { input: `# Why\n${token}` });
  expect(git(dir, 'log', '-1', '--format=%B')).toBe(`[feat/night · Batch 1/2] ${nasty}\n\n# Why\n[redacted]`);
  expect(session(dir).notes[0].text).toBe(`${nasty} [redacted] [redacted]`);
  expect(exists(dir, 'pwned')).toBe(false);
});

test('Conventional Commits carry the progress in a trailer', async () => {
  const dir = repository({ 'elves.config.json': { commit: { style: 'conventional' } } });
  const message = async (summary) =>
    (await ok(dir, ['commit-message', summary, '--branch', 'b', '--batch', '3', '--total', '12'])).message;
  expect(await message('Add it')).toBe('feat: add it\n\nElves-Progress: b · Batch 3/12');
  expect(await message('fix(cart): round once')).toMatch(/^fix\(cart\): round once\n/);
});

test.each([
  ['its defaults', {}],
  [
    'settings of its own',
    {
      '.prettierrc': '{ "useTabs": true, "proseWrap": "always" }\n',
      'elves.config.json': '{ "gates": { "test": "true" } }\n',
    },
  ],
])("the run's files pass prettier with %s", async (_name, files) => {
  const dir = await startedRun(files);
  await ok(dir, ['note', 'scout', 'Use snake_case, not *stars* or <tags> & [links]']);
  await ok(dir, ['note', 'decision', `日本語 ${'and long words '.repeat(9)}`]);
  await doBatch(dir);
  const prettier = () =>
    execFileSync(path.join(project, 'node_modules/.bin/prettier'), ['--check', '.'], {
      cwd: dir,
      env,
      encoding: 'utf8',
    });
  expect(prettier()).toContain('All matched files use Prettier code style');
  await ok(dir, ['batch', 'skip', '--why', 'Enough']);
  await ok(dir, ['finish']);
  expect(git(dir, 'ls-files')).not.toContain('.prettierignore');
  expect((await next(dir)).step).toBe('done');
  expect(exists(dir, 'TODO.md')).toBe(false);
});

test("the run's files pass Biome", async () => {
  const dir = await startedRun({ 'biome.json': '{}\n', 'elves.config.json': '{ "gates": { "test": "true" } }\n' });
  await doBatch(dir);
  const { status, stdout, stderr } = spawnSync(path.join(project, 'node_modules/.bin/biome'), ['check', '.'], {
    cwd: dir,
    env,
  });
  expect([status, `${stdout}${stderr}`]).toEqual([0, expect.stringContaining('Checked')]);
});
