import path from 'node:path';
import { expect, test } from 'vitest';
import { findProject } from '../../scripts/src/system/project';
import { contract, planOf, session } from '../helpers/night';
import { folder, ok, repository, write } from '../helpers/repo';

// biome-ignore format: a case a line
test.each([
  ['a plain repository', { 'package.json': {} }, 'docs/plans', '.'],
  ['a folder with a manifest', { 'shop/package.json': {} }, 'shop/specs/001', 'shop'],
  ['a folder with its own planning tools', { 'package.json': { workspaces: ['*'] }, 'shop/.specify/a': '' }, 'shop/specs', 'shop'],
  ['a member of a workspace', { 'pnpm-workspace.yaml': '', 'libs/a/package.json': {} }, 'libs/a/docs', '.'],
  ['a workspace in a subfolder', { 'api/Cargo.toml': '[workspace]', 'api/core/Cargo.toml': '' }, 'api/core', 'api'],
  ['a documentation site', { 'go.mod': '', 'docs/package.json': {} }, 'docs/plans', '.'],
  ['a folder outside', { 'package.json': {} }, '..', '.'],
])('the project of %s', (_, files, from, expected) => {
  const root = write(folder(), files);
  expect(findProject(root, path.join(root, from))).toBe(expected);
});

test("a run of a subfolder's plan has that project's gates, settings and checks, from any folder", async () => {
  const dir = repository({
    'blog/package.json': { scripts: { test: 'false' } },
    'shop/Makefile': 'test:\n\ttest -e here\n',
    'shop/here': '',
    'shop/elves.config.json': { gates: { lint: 'test -e here' }, proof: { budget_seconds: 0 } },
    'shop/specs/plan.md': planOf('Double'),
  });
  const listed = await ok(path.join(dir, 'shop'), ['gates', 'list']);
  expect(listed.gates.map(({ command }) => command)).toEqual(['cd shop && test -e here', 'cd shop && make test']);
  await ok(dir, ['start', 'shop/specs/plan.md', '--local']);
  expect(session(dir).project).toBe('shop');
  const blog = path.join(dir, 'blog');
  await ok(blog, ['batch', 'start']);
  const criteria = ['test -f here', 'test -f shop/here', 'cd shop && test -r here'].map((check) => ({
    text: check,
    check,
  }));
  await ok(blog, ['batch', 'contract', '--file', '-'], { input: { ...contract, criteria } });
  expect((await ok(blog, ['gates', 'run'])).gates.map(({ status }) => status)).toEqual(Array(5).fill('passed'));
});
