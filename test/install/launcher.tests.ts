import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { elves, env, exists, folder, project, read, repository, write } from '../helpers/repo';
import { builtCopy } from './copy';

/** A clone with no bundle. Its `npm` is a stand-in that logs each call and "builds" by copying the real bundle. */
function plainClone({ failing = false } = {}) {
  const { dir, bin } = builtCopy();
  const tools = folder();
  fs.renameSync(path.join(dir, 'scripts/dist'), path.join(tools, 'dist'));
  write(dir, {
    'package.json': read(project, 'package.json'),
    'package-lock.json': '',
    'tsup.config.ts': '',
    'scripts/src/a.ts': '',
  });
  const build = failing ? 'echo no registry >&2; exit 1' : `[ "$1" = ci ] || cp -R "${tools}/dist" "$ELVES_BUILD_DIR"`;
  fs.writeFileSync(path.join(tools, 'npm'), `#!/bin/sh\necho "$1" >> "${tools}/calls"\nsleep 0.5\n${build}\n`, {
    mode: 0o755,
  });
  const calls = () => (exists(tools, 'calls') ? read(tools, 'calls').trim().split('\n') : []);
  const run = (args, input = {}) => elves(folder(), args, { bin, input, vars: { PATH: `${tools}:${env.PATH}` } });
  return { dir, calls, run };
}

test('a plain clone builds once, even when several commands start together, and again when its source changes', async () => {
  const { dir, calls, run } = plainClone();
  const results = await Promise.all([1, 2, 3].map(() => run(['--version'])));
  expect(results.map(({ code, out }) => [code, /^\d+\.\d+\.\d+\n$/.test(out)])).toEqual(Array(3).fill([0, true]));
  expect(results.filter(({ err }) => err.includes('building itself'))).toHaveLength(1);
  write(dir, { 'scripts/src/a.ts': '' });
  await run(['--version']);
  expect(calls()).toEqual(['ci', 'run']);
  // As a pull does it: git removes the file and writes a new one.
  write(write(dir, { 'scripts/src/a.ts': null }), { 'scripts/src/a.ts': 'changed' });
  await run(['--version']);
  expect(calls()).toEqual(['ci', 'run', 'ci', 'run']);
});

test('hooks never build', async () => {
  const { calls, run } = plainClone();
  for (const hook of ['pre-tool', 'stop', 'session-start', 'prompt']) {
    expect(await run(['hook', hook], { cwd: folder() })).toMatchObject({ code: 0, text: '' });
  }
  expect(calls()).toEqual([]);
});

test("a build that fails says why and leaves no lock, and a dead builder's lock is taken over", async () => {
  const { dir, run } = plainClone({ failing: true });
  write(dir, { 'scripts/dist.lock/pid': String(2 ** 22 + 1) });
  expect(await run(['--version'])).toMatchObject({ code: 3, err: expect.stringContaining('no registry') });
  expect(exists(dir, 'scripts/dist.lock')).toBe(false);
});

test('a built copy of SKILL.md, references/ and scripts/ alone starts a run', async () => {
  const { bin } = builtCopy();
  const dir = repository({
    'plan.md': '# Plan\n\n## Batch 1: One\n\n- [ ] Do it\n',
    'elves.config.json': { gates: { test: 'true' } },
  });
  expect(await elves(dir, ['start', 'plan.md', '--local'], { bin })).toMatchObject({ code: 0 });
  expect((await elves(dir, ['next', '--json'], { bin })).json).toMatchObject({ batch: 1 });
});

test('the same three from an unbuilt clone say what they lack, and how to get it', async () => {
  const { dir, calls, run } = plainClone();
  write(dir, { 'package.json': null, 'package-lock.json': null, 'tsup.config.ts': null });
  const { code, err } = await run(['--version']);
  expect([code, calls()]).toEqual([3, []]);
  expect(err).toMatch(
    /no scripts\/dist, and lacks package.json, package-lock.json, tsup.config.ts to .*\n→ In a whole clone/,
  );
});

test('the shell wrappers pass their arguments on whole', () => {
  const cwd = folder();
  const wrapper = (name, args, vars = {}) =>
    execFileSync(path.join(project, 'scripts', name), args, { cwd, env: { ...env, ...vars }, encoding: 'utf8' });
  wrapper('notify.sh', ['A "title" $HOME', 'Body'], { ELVES_NOTIFY_CMD: 'printf %s "$TITLE" > told' });
  expect(read(cwd, 'told')).toBe('A "title" $HOME');
  expect(wrapper('preflight.sh', ['--help'])).toContain('elves preflight');
});
