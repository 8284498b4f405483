import fs from 'node:fs';
import path from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { doBatch, planOf, session, startedRun } from '../helpers/night';
import { commitAll, elves, exists, folder, git, ok, write } from '../helpers/repo';

let finished: string;
let firstId: string;

beforeAll(async () => {
  finished = await startedRun({ 'plan.md': planOf('Only') }, { remote: true });
  firstId = session(finished).session_id;
  await doBatch(finished);
  await ok(finished, ['finish']);
}, 600_000);

/** The checkout as the first night left it, with a second plan. */
function morning() {
  const beside = folder();
  fs.cpSync(path.dirname(finished), beside, { recursive: true });
  git(`${beside}/app`, 'remote', 'set-url', 'origin', `${beside}/origin.git`);
  return write(`${beside}/app`, { 'second.md': planOf('More') });
}

test('a new plan takes a new branch from the base, although it was committed on the old one', async () => {
  const dir = morning();
  commitAll(dir);
  const { branch, message } = await ok(dir, ['start', 'second.md', '--local']);
  expect([branch, git(dir, 'diff', '--name-only', 'main', 'HEAD')]).toEqual(['elves/second', 'second.md']);
  expect([message.includes('--branch feat/night'), session(dir).built_on]).toEqual([true, []]);
});

test.each([[['--build-on']], [['--branch', 'feat/night']]])(
  'with %j it builds on the first, and knows it',
  async (flags) => {
    const dir = morning();
    expect((await ok(dir, ['start', 'second.md', '--local', ...flags])).branch).toBe('feat/night');
    expect(session(dir).built_on).toEqual([firstId]);
  },
);

test.each(['--no-ff', '--squash', '--ff-only'])('a branch merged with %s is never used again', async (way) => {
  const dir = morning();
  const other = folder();
  git(other, 'clone', '-q', `${dir}/../origin.git`, '.');
  git(other, 'merge', '-q', way, 'origin/feat/night');
  commitAll(other);
  commitAll(write(other, { 'src/batch-1.js': 'changed since\n' }));
  git(other, 'push', '-q');
  expect((await elves(dir, ['start', 'second.md', '--local', '--branch', 'feat/night'])).code).toBe(2);
  expect((await ok(dir, ['start', 'second.md', '--local', '--build-on'])).branch).toBe('elves/second');
  expect([session(dir).base_commit, session(dir).built_on]).toEqual([git(other, 'rev-parse', 'HEAD'), []]);
});

test("the person's own new branch is used, even when the base has moved on", async () => {
  const dir = morning();
  git(dir, 'switch', '-q', 'main');
  git(dir, 'branch', 'mine');
  git(dir, 'commit', '-q', '--allow-empty', '-m', 'Later');
  git(dir, 'switch', '-q', 'mine');
  expect((await ok(dir, ['start', 'second.md', '--local'])).branch).toBe('mine');
  expect(exists(dir, 'src/batch-1.js')).toBe(false);
});

test('a template that still says TBD does not start', async () => {
  const dir = write(morning(), { 'second.md': '# Plan: TBD\n\n## Batch 1: TBD\n\n- [ ] TBD\n' });
  expect(await elves(dir, ['start', 'second.md', '--local'])).toMatchObject({
    code: 1,
    text: expect.stringContaining('TBD'),
  });
});
