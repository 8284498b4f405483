import { expect, test } from 'vitest';
import { planOf, refused, startedRun } from '../helpers/night';
import { git, ok, read, write } from '../helpers/repo';
import { threeCalls } from '../helpers/short-way';
import { moveMain, reportOf } from './helpers';

async function provedWhileMainMoved(theirs) {
  const dir = await startedRun({ 'plan.md': planOf('Double') }, { remote: true });
  await threeCalls(dir, { 'src/sum.js': 'ours\n' });
  moveMain(dir, theirs);
  return { dir, ready: await ok(dir, ['ready']) };
}

test('a base that has moved without conflict is mentioned, and not merged', async () => {
  const { dir, ready } = await provedWhileMainMoved({ 'other.js': '1' });
  expect(ready).toMatchObject({ ready: true, base: { name: 'origin/main', new_commits: 1, conflicts: [] } });
  await ok(dir, ['finish']);
  expect(await reportOf(dir)).toContain('origin/main');
  expect(git(dir, 'rev-list', '--merges', 'HEAD')).toBe('');
});

test('a conflict is merged in, resolved by the agent and proved again', async () => {
  const { dir, ready } = await provedWhileMainMoved({ 'src/sum.js': 'theirs\n' });
  expect(ready).toMatchObject({ ready: false, next: { step: 'conflict' } });
  expect(await refused(dir, ['ready'])).toContain('merge');
  write(dir, { 'src/sum.js': 'both\n', broken: '' });
  await ok(dir, ['commit', 'Merge main']);
  expect(await refused(dir, ['ready'])).toEqual(['gate']);
  write(dir, { broken: null });
  await ok(dir, ['commit', 'Fix the merge']);
  expect(await ok(dir, ['ready'])).toMatchObject({ ready: true, base: { new_commits: 0 } });
});

test.each(['left', 'given up'])('a conflict that is %s is in the headline', async (what) => {
  const { dir } = await provedWhileMainMoved({ 'src/sum.js': 'theirs\n' });
  if (what === 'given up') {
    git(dir, 'merge', '--abort');
    expect((await ok(dir, ['ready'])).next.step).toBe('finish');
  }
  await ok(dir, ['finish']);
  expect(await reportOf(dir)).toMatch(/Can I merge this\? (?!Yes).*conflicts? with origin\/main/s);
  expect([read(dir, 'src/sum.js'), git(dir, 'status', '--porcelain')]).toEqual(['ours\n', '']);
});
