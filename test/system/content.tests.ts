import fs from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { hashCommitContent, hashWorkingContent } from '../../scripts/src/system/content';
import { commitAll, git, repository, write } from '../helpers/repo';

const books = { 'session.json': 'whole', 'plan.md': 'ticks', 'TODO.md': 'scout-items' };
const files = { '.gitignore': 'dist\n', 'a.js': 'a', 'plan.md': '- [ ] One\n', 'session.json': '1' };

test.each([
  ['an edit of the same length', { 'a.js': 'b' }, true],
  ['an untracked file', { 'new é.js': '' }, true],
  ['a deletion', { 'a.js': null }, true],
  ["the plan's words", { 'plan.md': '- [ ] Two\n' }, true],
  ["the person's own line in TODO.md", { 'TODO.md': '# TODO\n\n- [ ] Mine\n' }, true],
  ['an ignored file', { 'dist/a.js': '' }, false],
  ['a run file', { 'session.json': '2' }, false],
  ['a tick', { 'plan.md': '- [x] One\n' }, false],
  ['a scout item', { 'TODO.md': '# TODO\n\n- [ ] [elves-scout] Later\n' }, false],
])('with %s, whether the content id changes is known, and committing changes nothing', (_name, change, differs) => {
  const dir = repository(files);
  const before = hashWorkingContent(dir, books);
  const after = hashWorkingContent(write(dir, change), books);
  expect(after !== before).toBe(differs);
  expect(git(dir, 'diff', '--cached', '--name-only')).toBe('');
  expect(hashCommitContent(dir, commitAll(dir), books)).toBe(after);
});

test('a file that becomes executable is a change', () => {
  const dir = repository(files);
  const before = hashWorkingContent(dir, books);
  fs.chmodSync(`${dir}/a.js`, 0o755);
  expect(hashWorkingContent(dir, books)).not.toBe(before);
});

test('a remembered content id is not believed after an edit that keeps the size and the time', async () => {
  const dir = write(repository(files), { 'a.js': 'b' });
  fs.utimesSync(`${dir}/a.js`, 1000, 1000);
  await sleep(100);
  const before = hashWorkingContent(dir, books);
  expect(fs.readFileSync(`${dir}/.elves/cache/working-content.json`, 'utf8')).toContain(before);
  fs.utimesSync(`${write(dir, { 'a.js': 'c' })}/a.js`, 1000, 1000);
  await sleep(100);
  expect(hashWorkingContent(dir, books)).not.toBe(before);
});
