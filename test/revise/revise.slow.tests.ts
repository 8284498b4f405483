import { expect, test } from 'vitest';
import { writeSession } from '../../scripts/src/run/session/store';
import { planOf, refused, session, startedRun } from '../helpers/night';
import { commitAll, elves, exists, git, ok, read, repository, write } from '../helpers/repo';
import { begin, submitAndApprove, threeCalls } from '../helpers/short-way';
import { reportOf } from './helpers';

async function night(...works) {
  const dir = await startedRun({ 'plan.md': planOf(...['One', 'Two'].slice(0, works.length)) });
  for (const files of works) await threeCalls(dir, files);
  await ok(dir, ['finish']);
  return dir;
}
const ticks = (dir) => git(dir, 'show', 'HEAD:plan.md').match(/\[.\]/g);

test('what the person asks becomes a batch, once, and their own commits and files stay theirs', async () => {
  const dir = await night({ 'src/one.js': '1', 'test/one.test.js': "test('one', () => { expect(one).toBe(1); });\n" });
  commitAll(write(dir, { 'test/one.test.js': null }), 'Drop a test of no use');
  write(dir, { 'draft.txt': 'mine' });
  for (const _ of [1, 2]) expect(await ok(dir, ['revise', 'Rename one to uno'])).toMatchObject({ added: [2] });
  await threeCalls(dir, { 'src/uno.js': '1' });
  await ok(dir, ['finish']);
  expect(git(dir, 'status', '--porcelain')).toBe('?? draft.txt');
  expect(await reportOf(dir)).toContain('Rename one to uno');
});

test('a request that is refused leaves the run finished', async () => {
  expect((await elves(repository(), ['revise'])).code).toBe(2);
  const dir = await night({ 'src/one.js': '1' });
  expect(await refused(dir, ['revise', '--batch', '1', 'Again'])).toEqual(['status']);
  expect((await elves(dir, ['revise', '--drop', '7'])).code).toBe(2);
  expect(await refused(dir, ['revise', 'More'], { vars: { ELVES_ROLE: 'worker' } })).toEqual(['role']);
  expect(await refused(write(dir, { 'src/one.js': 'mine' }), ['revise', 'More'])).toEqual(['commit']);
  git(dir, 'branch', '-f', 'main', commitAll(dir));
  expect(await refused(dir, ['revise', 'More'])).toEqual(['state']);
  expect((await ok(dir, ['status'])).state).toBe('finished');
});

test('a dropped batch is reverted and unticked, with its tests, and can be had back', async () => {
  const one = { 'src/one.js': '1', 'test/one.test.js': "test('one', () => { expect(one).toBe(1); });\n" };
  const dir = await night(one, { 'src/two.js': '2' });
  expect(await ok(dir, ['revise', '--drop', '1'])).toMatchObject({ dropped: [1], added: [], next: { step: 'ready' } });
  expect((await ok(dir, ['finish'])).summary).toMatch(
    /\nSince you last looked: Batch 1 \(.*\) was taken out\. .*changed: .*src\/one\.js/,
  );
  expect([exists(dir, 'src/one.js'), exists(dir, 'src/two.js'), ticks(dir)]).toEqual([false, true, ['[ ]', '[x]']]);
  await ok(dir, ['revise', '--batch', '1']);
  expect(read(dir, 'src/one.js')).toBe('1');
});

test('a drop that conflicts with later work is handed to the agent', async () => {
  const dir = await night({ 'src/sum.js': 'one\n' }, { 'src/sum.js': 'one two\n' });
  const { next } = await ok(dir, ['revise', '--drop', '1']);
  expect(next).toMatchObject({ step: 'start-batch', batch: 3, instruction: expect.stringContaining('git diff') });
  await threeCalls(dir, { 'src/sum.js': 'two\n' });
  await ok(dir, ['finish']);
  expect(ticks(dir)).toEqual(['[ ]', '[x]']);
});

test('a batch that the deadline cut off goes on, and all of its work is reviewed', async () => {
  const dir = await startedRun({ 'plan.md': planOf('One') });
  await begin(dir);
  write(dir, { 'src/half.js': '1' });
  writeSession(dir, { ...session(dir), deadline: new Date().toISOString() });
  await ok(dir, ['finish']);
  expect(await ok(dir, ['revise'])).toMatchObject({ retried: [1] });
  await submitAndApprove(dir, { 'src/rest.js': '2' });
  expect(session(dir).batches[0].proof.files).toEqual(['src/half.js', 'src/rest.js']);
});

test.each([['resume'], ['start', 'plan.md']])(
  '%s after a night that left work carries that run on',
  async (...call) => {
    const dir = await startedRun();
    await threeCalls(dir, { 'src/double.js': '1' });
    await begin(dir);
    await ok(write(dir, { 'src/halve.js': 'most of it' }), ['batch', 'block', '--why', 'Up or down?']);
    await ok(dir, ['finish']);
    write(dir, { 'plan.md': read(dir, 'plan.md').replace('Add halve', 'Add halve, rounding down') });
    expect((await ok(dir, call)).next.instruction).toContain('rounding down');
    expect(read(dir, 'src/halve.js')).toBe('most of it');
    expect(session(dir).batches[0].proof).not.toBeNull();
  },
);
