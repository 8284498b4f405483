import fs from 'node:fs';
import { expect, test, vi } from 'vitest';
import { checkRun, repositoryOnGitHub } from '../helpers/github-server';
import { elves, exists, folder, git, ok, read, repository } from '../helpers/repo';
import { AGENT, independentPlan } from './helpers';

// Each test is dozens of processes, which a busy machine can take minutes over.
vi.setConfig({ testTimeout: 900_000 });

function night(batches, orders) {
  const config = { gates: { test: 'true' } };
  const dir = repository({ 'plan.md': independentPlan(...batches), 'elves.config.json': config });
  const diary = folder();
  const args = ['run', 'plan.md', '--local', '--agent-command', AGENT, '--parallel', '3', '--json'];
  return { dir, run: () => elves(dir, args, { vars: { ORDERS: JSON.stringify({ diary, ...orders }) } }) };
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

test('the lanes of a killed supervisor are taken up, each is judged once, and the joined branch once more', async () => {
  const { dir, bare, hub } = await repositoryOnGitHub({
    'plan.md': independentPlan('One', 'Two'),
    'elves.config.json': { gates: { test: 'true' } },
    'CONSTITUTION.md': '# Constitution\n\n## Invariants\n\n- A total is never negative.\n',
  });
  hub.onPush = (head) => {
    hub.checks[head] = [checkRun('ci', 'SUCCESS')];
  };
  const diary = folder();
  const vars = { ...hub.vars, ORDERS: JSON.stringify({ diary, company: 2, hangs: 1 }) };
  const args = ['run', 'plan.md', '--branch', 'night', '--agent-command', AGENT, '--parallel', '2'];
  const first = elves(dir, args, { vars });
  const hasWork = () => exists(diary, '1') && exists(read(diary, '1'), 'batch-1.txt');
  await expect.poll(hasWork, { timeout: 600_000, interval: 100 }).toBe(true);
  first.child.kill('SIGKILL');
  await first;

  expect(await ok(dir, args, { vars })).toMatchObject({ pr_number: 1, ready: true });
  expect(git(dir, 'log', '--merges', '--format=%s').split('\n')).toHaveLength(2);
  expect([read(dir, 'batch-1.txt'), exists(`${dir}.lanes`, '.')]).toEqual(['1\n', false]);
  expect(git(dir, 'branch', '--list', 'elves-lanes/*')).toBe('');
  const [id] = fs.readdirSync(`${dir}/.elves/runs`);
  const { batches, judgements } = JSON.parse(read(dir, `.elves/runs/${id}/session.json`));
  expect([...batches.map((batch) => batch.judgements.length), judgements.length]).toEqual([1, 1, 1]);
  expect(git(bare, 'rev-parse', 'night')).toBe(git(dir, 'rev-parse', 'HEAD'));
});

test.each(['0', '1.5', '65'])('--parallel %s is refused', async (value) => {
  const { code, text } = await elves(repository(), ['run', 'plan.md', '--agent-command', AGENT, '--parallel', value]);
  expect([code, text]).toEqual([2, expect.stringContaining('--parallel')]);
});
