import fs from 'node:fs';
import { expect, test } from 'vitest';
import { elves, exists, folder, git, read, repository } from '../helpers/repo';
import { AGENT, independentPlan } from './helpers';

function night(batches, orders) {
  const config = { gates: { test: 'true' } };
  const dir = repository({ 'plan.md': independentPlan(...batches), 'elves.config.json': config });
  const diary = folder();
  const args = ['run', 'plan.md', '--local', '--agent-command', AGENT, '--parallel', '3', '--json'];
  return { dir, diary, run: () => elves(dir, args, { vars: { ORDERS: JSON.stringify({ diary, ...orders }) } }) };
}

test('batches run at once, a conflict goes back to an agent, and a stuck batch holds up no other', async () => {
  const { dir, run } = night(['One', 'Two', 'Three'], { company: 2, shared: 'list.txt', idle: 1 });
  const { json, text } = await run();
  expect(
    json.batches?.map(({ status }) => status),
    text,
  ).toEqual(['blocked', 'complete', 'complete']);
  expect([json.state, json.ready]).toEqual(['finished', true]);
  expect(read(dir, 'list.txt').trim().split('\n').sort()).toEqual(['2', '3']);
  expect(fs.readdirSync(`${dir}.lanes`)).toEqual([expect.stringMatching(/batch-1$/)]);
});

test('a supervisor that is killed leaves lanes which the same command takes up', async () => {
  const { dir, diary, run } = night(['One', 'Two'], { hangs: 1 });
  const first = run();
  const hasWork = () => exists(diary, '1') && exists(read(diary, '1'), 'batch-1.txt');
  await expect.poll(hasWork, { timeout: 150_000, interval: 200 }).toBe(true);
  first.child.kill('SIGKILL');
  await first;
  const { code, text } = await run();
  expect(code, text).toBe(0);
  expect(git(dir, 'log', '--merges', '--format=%s').split('\n')).toHaveLength(2);
  expect([
    read(dir, 'batch-1.txt'),
    exists(`${dir}.lanes`, '.'),
    git(dir, 'branch', '--list', 'elves-lanes/*'),
  ]).toEqual(['1\n', false, '']);
});

test.each(['0', '1.5', '65'])('--parallel %s is refused', async (value) => {
  const { code, text } = await elves(repository(), ['run', 'plan.md', '--agent-command', AGENT, '--parallel', value]);
  expect([code, text]).toEqual([2, expect.stringContaining('--parallel')]);
});
