import fs from 'node:fs';
import { expect, test } from 'vitest';
import { findCommitLinter } from '../../scripts/src/preflight/commit-style';
import { formatCommit } from '../../scripts/src/run/session/commit-format';
import { guessJsonStyle, learnJsonStyle, recallJsonStyle } from '../../scripts/src/run/session/formatters-json';
import { scopeOf } from '../../scripts/src/run/work/commit-message';
import { openBatch, startedRun } from '../helpers/night';
import { folder, ok, project, repository, write } from '../helpers/repo';

const place = { branch: 'b', progress: 'Batch 1/2' };

test("a title or a reason is made inert, and the agent's own message only loses its escapes", () => {
  const text = { ...place, summary: 'Revert Fix #12 [skip ci]', body: 'Ask @ada about \x1b[31mthis' };
  for (const style of ['progress', 'conventional'] as const)
    expect(formatCommit(style, text)).not.toMatch(/fix #12|\[skip ci\]|@ada|\[31m/i);
  expect(formatCommit('progress', { ...text, isAuthored: true })).toMatch(/Fix #12 \[skip ci\]\n\nAsk @ada about \[/);
});

test.each([
  ['Add it.', 'feat: add it'],
  ['A new cart', 'feat: a new cart'],
  ['API keys expire', 'feat: `API` keys expire'],
  ['fix(cart): round once', 'fix(cart): round once'],
])('"%s" becomes "%s"', (summary, subject) =>
  expect(formatCommit('conventional', { ...place, summary }).split('\n')[0]).toBe(subject),
);

test('no line of a conventional message is over 100 characters, and no word is lost', () => {
  const message = formatCommit('conventional', {
    ...place,
    summary: `${'word '.repeat(30)}end`,
    body: 'why '.repeat(60),
  });
  expect(Math.max(...message.split('\n').map((line) => line.length))).toBeLessThanOrEqual(100);
  expect([message.includes('end'), message.match(/why/g).length]).toEqual([true, 60]);
});

test.each([
  [{ 'commitlint.config.mjs': '' }, 'commitlint.config.mjs'],
  [{ 'package.json': { commitlint: {} } }, 'package.json'],
  [{ '.pre-commit-config.yaml': '- id: conventional-pre-commit' }, '.pre-commit-config.yaml'],
  [{ '.husky/commit-msg': "grep -E '^(feat|fix|chore)' $1" }, '.husky/commit-msg'],
  [{ 'package.json': { scripts: { fix: 'eslint --fix' } } }, undefined],
])('%j asks for Conventional Commits in %s', (files, found) => expect(findCommitLinter(repository(files))).toBe(found));

test.each([
  [['src/cart/add.ts', 'src/cart/sum.ts', 'src/tax.ts', 'test/cart.test.ts'], 'cart'],
  [['packages/web/src/app.ts'], 'web'],
  [['src/Sum.js', 'README.md'], 'sum'],
  [[], undefined],
])('the scope of %j is %s', (files, scope) => expect(scopeOf(files)).toBe(scope));

test('a person who commits by hand is given a whole conventional message', async () => {
  const dir = await startedRun({}, { flags: ['--guided', '--no-commit'] });
  await openBatch(dir);
  const { commit_message: message } = await ok(write(dir, { 'src/cart/add.js': '' }), ['commit', 'Add to the cart']);
  expect(message).toBe(
    'feat(cart): add to the cart\n\n- It works\n\nFiles:\n- src/cart/add.js\n\nElves-Progress: feat/night · Batch 1/2',
  );
});

test("the style follows the project's linter", async () => {
  const dir = await startedRun({ '.commitlintrc.json': {} });
  expect((await ok(write(dir, { 'src/a.js': '' }), ['commit', 'Add a'])).subject).toBe('feat: add a');
});

test.each([
  [{ '.prettierrc': 'tabWidth: 4\nprintWidth: 100' }, { indent: '    ', width: 100 }],
  [{ '.editorconfig': '[*]\nindent_style = tab\n[*.py]\nindent_size = 8' }, { indent: '\t', columns: 2 }],
  [{ 'biome.json': {} }, { indent: '\t', width: 80 }],
])('JSON is laid out by %j', (files, style) => expect(guessJsonStyle(write(folder(), files))).toMatchObject(style));

test.each([
  [
    'prettier',
    { 'prettier.config.cjs': 'module.exports = { ["use" + "Tabs"]: true, tabWidth: 6 / 2, printWidth: 9 * 13 };' },
  ],
  [
    'biome',
    { 'biome.json': { extends: ['./base.json'] }, 'base.json': { formatter: { indentWidth: 3, lineWidth: 117 } } },
  ],
])("the project's own %s is asked where it is installed", (_name, files) => {
  const dir = write(folder(), files);
  fs.symlinkSync(`${project}/node_modules`, `${dir}/node_modules`);
  learnJsonStyle(dir);
  expect(recallJsonStyle(dir)).toEqual({ indent: '\t', columns: 3, width: 117, eol: '\n' });
});
