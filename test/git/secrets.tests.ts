import { expect, test } from 'vitest';
import { findTokens, isSecretFile } from '../../scripts/src/system/secrets';
import { openBatch, refused, startedRun } from '../helpers/night';
import { commitAll, elves, git, ok, read, write } from '../helpers/repo';
import { holdsText, originOf } from './helpers';

const filler = (length) => 'aB3'.repeat(length).slice(0, length);
const token = `ghp_${filler(36)}`;
const keyHeader = ['-----BEGIN RSA', 'PRIVATE KEY-----'].join(' ');

test.each([
  ['.env', true],
  ['api/.ENV.production', true],
  ['deploy/id_ed25519', true],
  ['.env.example', false],
  ['.env.local.sample', false],
  ['src/environment.ts', false],
  ['deploy/id_ed25519.pub', false],
])('the name %s looks secret: %s', (file, isSecret) => expect(isSecretFile(file)).toBe(isSecret));

test.each([
  ['a GitHub token', `const key = '${token}';`, 1],
  ['an API key', `KEY=sk-ant-api03-${filler(80)}`, 1],
  ['an AWS key', `id = AKIA${'Q7'.repeat(8)}`, 1],
  ['a private key', `${keyHeader}\r\n${filler(64)}\r\n`, 1],
  ['a private key in JSON', `"${keyHeader}\\n${filler(64)}"`, 1],
  ["a parser's constant", `if (line === '${keyHeader}') begin();`, 0],
  ["AWS's own example", ['AKIAIOSFODNN7', 'EXAMPLE'].join(''), 0],
  ['a blank to fill in', `ghp_${'x'.repeat(36)}`, 0],
  ['a class name', 'class="sk-folding-cube-with-a-very-long-name-2"', 0],
  ["a line that the project's scanner passes", `${token} # gitleaks:allow`, 0],
])('%s', (_name, text, count) => expect(findTokens(text)).toHaveLength(count));

test('a secret is refused staged or committed, stays off the remote, and the advice clears it', async () => {
  const dir = await startedRun({}, { remote: true });
  await openBatch(dir);
  git(write(dir, { '.env': 'DB=hunter2hunter2', 'src/a.js': '' }), 'add', '-A');
  expect(await refused(dir, ['commit', 'Add a'])).toEqual(['secret']);
  commitAll(dir);
  commitAll(write(dir, { '.env': null }));
  expect((await ok(dir, ['stop', '--why', 'To push'])).push).toBe('failed');
  const { missing } = (await elves(dir, ['commit', 'Add a', '--json'])).json;
  git(dir, ...missing[0].fix.split(' ').slice(1, 3));
  expect(await ok(dir, ['commit', 'Add a'])).toMatchObject({ push: 'pushed', files: ['src/a.js'] });
  expect(holdsText(originOf(dir), 'hunter2')).toBe(false);
});

test('a token needs --fixture, unless it was there already', async () => {
  const old = `ghp_${'Z9'.repeat(18)}`;
  const dir = await startedRun({ 'test/old.txt': `${old}\n` });
  await ok(write(dir, { 'test/copy.txt': `Again: ${old}\n` }), ['commit', 'Copy it']);
  write(dir, { 'test/a "b".txt': `${token}\n` });
  expect(await refused(dir, ['commit', 'Add it', 'test/a "b".txt'])).toEqual(['secret']);
  expect((await ok(dir, ['commit', 'Add it', '--fixture', 'test/a "b".txt'])).files).toHaveLength(1);
});

test("a token in the guide or in kept work does not travel with the run's ref", async () => {
  const dir = await startedRun({}, { remote: true });
  const guide = 'docs/plans/plan-survival-guide.md';
  await openBatch(dir);
  write(dir, { [guide]: read(dir, guide).replace(/None were read.*/, `Use ${token}`), 'src/a.js': token });
  expect((await ok(dir, ['batch', 'block', '--why', 'Stuck'])).message).toContain(
    'is in this clone only: src/a.js holds',
  );
  expect([holdsText(originOf(dir), 'Use [redacted]'), holdsText(originOf(dir), token)]).toEqual([true, false]);
});
