import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { findEslintThatReads, withIgnored } from '../../scripts/src/install/eslint-ignore';
import { cloneChecks } from '../../scripts/src/install/project-tools';
import { commitAll, env, exists, folder, git, ok, project, read, repository, write } from '../helpers/repo';
import { builtCopy } from './copy';

const SKILL = '.claude/skills/elves';
const statuses = (checks) => checks.map(({ status }) => status);
const tool = (cwd, name, ...args) =>
  spawnSync(path.join(project, 'node_modules/.bin', name), args, { cwd, env }).status;

/** As much of a clone as a linter meets: its settings, a source file and the bundle, and the person's own changes. */
function cloneAt(dir) {
  const ours = ['biome.json', '.prettierrc', 'tsup.config.ts'].map((name) => [name, read(project, name)]);
  return write(builtCopy(dir).dir, { ...Object.fromEntries(ours), 'config.json': '{ }', 'notes.txt': 'Mine' });
}

test('Prettier passes a clone by; its clash with Biome is named, and cured with nothing lost', async () => {
  const dir = repository({ '.prettierrc': '{ "useTabs": true }\n' });
  cloneAt(path.join(dir, SKILL));
  expect([tool(dir, 'prettier', '--check', '.'), cloneChecks(dir)]).toEqual([0, []]);
  commitAll(write(dir, { 'biome.json': '{}\n', '.git/info/exclude': '.claude' }));
  expect([tool(dir, 'biome', 'check', '.'), statuses(cloneChecks(dir))]).toEqual([1, ['warn']]);

  const bin = path.join(dir, SKILL, 'scripts/elves');
  const { checks } = await ok(dir, ['preflight', '--local', '--fix'], { bin });
  expect(checks.find(({ id }) => id === 'project-tools')).toMatchObject({ status: 'pass' });
  expect([tool(dir, 'biome', 'check', '.'), cloneChecks(dir), git(dir, 'status', '--porcelain')]).toEqual([0, [], '']);
  expect([read(dir, `${SKILL}/config.json`), read(dir, '.git/elves-clone/notes.txt')]).toEqual(['{ }', 'Mine']);
  const upgraded = await ok(dir, ['install'], { bin: path.join(dir, '.git/elves-clone/scripts/elves') });
  expect(upgraded).toMatchObject({ files: true, kept: [] });
});

test('a clone behind a link stays where it is, and one that the project has committed is not moved', () => {
  const linked = write(repository(), { 'biome.json': '{}', '.claude/skills/.keep': '' });
  const clone = cloneAt(path.join(folder(), 'elves'));
  fs.symlinkSync(clone, path.join(linked, SKILL));
  expect(statuses(cloneChecks(linked, true))).toEqual(['pass']);
  expect([exists(clone, 'notes.txt'), exists(linked, `${SKILL}/notes.txt`)]).toEqual([true, false]);

  const vendored = repository({ 'biome.json': '{}', [`${SKILL}/scripts/launch.cjs`]: '' });
  expect(cloneChecks(vendored, true)).toMatchObject([{ status: 'warn', fix: expect.stringContaining('git rm') }]);
  expect(git(vendored, 'status', '--porcelain')).toBe('');
});

test.each([
  ['export default [a];', "export default [{ ignores: ['x/'] }, a];"],
  [
    'import a from "a";\r\nexport default defineConfig([\r\n\ta,\r\n]);',
    'import a from "a";\r\nexport default defineConfig([\r\n\t{ ignores: ["x/"] },\r\n\ta,\r\n]);',
  ],
  [
    'module.exports = tseslint.config(\n  a,\n);',
    "module.exports = tseslint.config(\n  { ignores: ['x/'] },\n  a,\n);",
  ],
  ['const all = [a];\nexport default all;\n', "const all = [{ ignores: ['x/'] }, a];\nexport default all;\n"],
  ['export default house({ react: true });', undefined],
])("ESLint's settings %j gain the ignore as %j", (before, after) => {
  expect(withIgnored(before, 'x')).toBe(after);
});

test.each([
  ["ignores: ['.claude']", '9.0.0', false],
  ["ignores: ['**/.claude/**']", '9.0.0', false],
  [`ignores: ["${SKILL}/"]`, '9.0.0', false],
  ["ignores: ['.claude/worktrees/**']", '9.0.0', true],
  ['', '10.0.0', false],
])('with %j, ESLint %s reads the copy: %s', (text, version, reads) => {
  const dir = write(folder(), { 'eslint.config.mjs': text, 'node_modules/eslint/package.json': { version } });
  expect(findEslintThatReads(dir, SKILL) !== undefined).toBe(reads);
});
