// A night with a blocked batch, a morning with an answer and a main that conflicts, and a revision in a fresh clone.
import { expect, test } from 'vitest';
import { person, repositoryOnGitHub } from '../helpers/github-server';
import { killEverywhere } from '../helpers/kill';
import { planOf, session, startedRun } from '../helpers/night';
import { exists, git, ok, read, repository, write } from '../helpers/repo';
import {
  approve,
  begin,
  endNight,
  FEATURES,
  feature,
  submitAndApprove,
  tested,
  threeCalls,
} from '../helpers/short-way';
import { answerOf, cloneOf, moveMain, reportOf } from './helpers';

const QUESTION = 'Should halves round up or down?';
const files = tested('Double', 'Halve', 'Square');

async function nightWithABlock(dir, options = {}) {
  await ok(dir, ['start', 'plan.md', '--branch', 'feat/night'], options);
  await ok(dir, ['note', 'decision', 'Kept to whole numbers'], options);
  await threeCalls(dir, { ...FEATURES.double, 'README.md': '# Numbers, doubled\n' }, options);
  await begin(dir, options);
  write(dir, { 'src/halve.js': FEATURES.halve['src/halve.js'] });
  await ok(dir, ['batch', 'block', '--why', 'The plan does not say', '--question', QUESTION], options);
  await endNight(dir, options);
  expect(await reportOf(dir, options)).toMatch(/Should halves round up or down.*elves revise --batch 2/s);
  moveMain(dir, { 'README.md': '# Whole numbers\n' });
}

async function answerAndMerge(clone, options = {}) {
  const revised = await ok(clone, ['revise', '--branch', 'feat/night', '--batch', '2', 'Round down'], options);
  expect(revised.next.step).toBe('conflict');
  write(clone, { 'README.md': '# Whole numbers, doubled\n' });
  expect((await ok(clone, ['commit', 'Merge main'], options)).next.instruction).toContain(
    'The person said: Round down',
  );
  await begin(clone, options);
  expect(read(clone, 'src/halve.js')).toContain('Math.floor');
  await submitAndApprove(clone, FEATURES.halve, options);
  await threeCalls(clone, FEATURES.square, options);
  return revised;
}

async function expectYes(clone, options = {}) {
  const { batches } = await endNight(clone, options);
  expect(batches.map(({ proved }) => proved)).not.toContain(false);
  expect(await answerOf(clone, options)).toMatch(/^Yes\b(?!,)/);
  expect(await reportOf(clone, options)).toContain('Kept to whole numbers');
  expect(git(clone, 'rev-list', '--count', 'origin/feat/night..origin/main')).toBe('0');
  expect(git(clone, 'status', '--porcelain')).toBe('');
}

test('on GitHub, with three comments, it ends in Yes on the same pull request', async () => {
  const { dir, bare, hub } = await repositoryOnGitHub(files);
  const options = { vars: hub.vars };
  await nightWithABlock(dir, options);
  expect(hub.pull.body).toContain(QUESTION);
  const threads = ['Add negate too', 'Is this name right?', 'Use a shift'].map((text) => hub.thread(text, person()));

  const clone = cloneOf(dir);
  git(clone, 'config', `url.${bare}.insteadOf`, 'https://github.com/acme/app.git');
  git(clone, 'remote', 'set-url', 'origin', 'https://github.com/acme/app.git');
  expect(await answerAndMerge(clone, options)).toMatchObject({ added: [4], retried: [2] });
  await begin(clone, options);
  write(clone, FEATURES.negate);
  expect((await ok(clone, ['batch', 'submit', 'Add negate'], options)).next.step).toBe('feedback');
  const [first, ...rest] = (await ok(clone, ['pr', 'poll'], options)).items.map(({ id }) => id);
  await ok(clone, ['pr', 'resolve', first, '--as', 'fixed', '--why', 'Added'], options);
  await ok(clone, ['pr', 'resolve', ...rest, '--as', 'intentional', '--why', 'It reads better so'], options);
  await approve(clone, await ok(clone, ['review', 'brief'], options), options);
  await expectYes(clone, options);
  expect(threads.map(({ isResolved, comments }) => [isResolved, comments.length])).toEqual(Array(3).fill([true, 2]));
  expect(hub.pulls).toHaveLength(1);
  expect(hub.pull.body).not.toContain('elves revise --batch 2');
});

test('without GitHub it ends in Yes, and the first clone can revise again', async () => {
  const dir = repository(files, { remote: true });
  await nightWithABlock(dir);
  const clone = cloneOf(dir);
  await answerAndMerge(clone);
  await expectYes(clone);
  expect(await ok(dir, ['revise', 'Add a cube'])).toMatchObject({ added: [4] });
  await threeCalls(dir, feature('cube', 'n ** 3', [2, 8]));
  await expectYes(dir);
});

test('revise is killed at every point, and given again', async () => {
  const dir = await startedRun({ 'plan.md': planOf('One', 'Two') }, { remote: true });
  await threeCalls(dir, { 'src/one.js': '1' });
  await begin(dir);
  await ok(write(dir, { 'src/two.js': 'most of it' }), ['batch', 'block', '--why', 'Unclear']);
  await ok(dir, ['finish']);
  await killEverywhere(dir, ['revise', '--batch', '2', '--drop', '1', 'Like so'], (copy) => {
    const { batches, revisions, notes } = session(copy);
    expect(batches.map(({ status, attempts }) => [status, attempts])).toEqual([
      ['skipped', 1],
      ['in_progress', 2],
    ]);
    expect([revisions.length, notes.length]).toEqual([1, 2]);
    expect([exists(copy, 'src/one.js'), read(copy, 'src/two.js')]).toEqual([false, 'most of it']);
    expect(git(copy, 'log', '--format=%s').match(/Revert/g)).toHaveLength(1);
  });
});
