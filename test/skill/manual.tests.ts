import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { commands } from '../../scripts/src/generated/commands';
import { loadSettings } from '../../scripts/src/run/session/settings';
import { examplesIn } from '../helpers/manual';
import { folder, project, read, write } from '../helpers/repo';

test('the manual lists every command', () => {
  const page = read(project, 'docs/commands.md');
  expect(Object.keys(commands).filter((name) => !page.includes(`\`${name}\``))).toEqual([]);
});

test('the manual explains every setting, and the README lists every page', () => {
  const pages = fs.readdirSync(path.join(project, 'docs')).filter((file) => file.endsWith('.md'));
  const manual = pages.map((page) => read(project, `docs/${page}`)).join('\n');
  const keysOf = ({ properties = {} }) =>
    Object.entries(properties).flatMap(([key, schema]) => [key, ...keysOf(schema)]);
  expect(
    keysOf(JSON.parse(read(project, 'schemas/config.schema.json'))).filter((key) => !manual.includes(key)),
  ).toEqual([]);
  expect(pages.filter((page) => !read(project, 'README.md').includes(`(docs/${page})`))).toEqual([]);
});

test('every page that shows an output has it checked', () => {
  const pages = ['README.md', ...fs.readdirSync(path.join(project, 'docs')).map((file) => `docs/${file}`)];
  const checks = fs
    .readdirSync(path.join(project, 'test'), { recursive: true })
    .filter((file) => file.endsWith('.tests.ts'))
    .map((file) => read(project, `test/${file}`))
    .filter((text) => text.includes('helpers/manual'));
  const showing = pages.filter((page) => page.endsWith('.md') && examplesIn(page).length > 0);
  expect(showing.length).toBeGreaterThan(10);
  expect(showing.filter((page) => !checks.some((text) => text.includes(`'${page}'`)))).toEqual([]);
});

test('the example configuration holds the defaults', async () => {
  const dir = write(folder(), { 'elves.config.json': read(project, 'config.json.example') });
  expect(await loadSettings(dir)).toEqual(await loadSettings(folder()));
});
