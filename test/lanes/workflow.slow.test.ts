import path from 'node:path';
import { expect, test, vi } from 'vitest';
import { commitAll, folder, git, ok, repository } from '../helpers/repo';
import { dispatch } from './actions';
import { AGENT, independentPlan } from './helpers';

// Each test is dozens of processes, which a busy machine can take minutes over.
vi.setConfig({ testTimeout: 900_000 });

const PLAN = 'a plan $(touch pwned).md';

async function project(plan, orders = {}) {
  const files = { [PLAN]: plan, 'elves.config.json': { gates: { test: 'true' } }, '.gitignore': 'dist/\n' };
  const dir = repository(files, { remote: true });
  await ok(dir, ['install', '--workflow']);
  commitAll(dir);
  git(dir, 'push', '-q');
  const remote = path.join(dir, '../origin.git');
  const diary = folder();
  const run = (inputs, vars = {}) =>
    dispatch(remote, inputs, { agent: AGENT, vars: { ORDERS: JSON.stringify({ diary, ...orders }), ...vars } });
  return { remote, run, session: (branch) => JSON.parse(git(remote, 'show', `${branch}:.elves-session.json`)) };
}

test('the jobs carry a plan through two waves, in clones that share only a remote', async () => {
  const plan = `${independentPlan('One', 'Two')}\n## Batch 3: Three\n\n**Depends on:** Batch 1, Batch 2\n\n- [ ] Add it\n`;
  const { remote, run } = await project(plan, { company: 2 });
  const first = await run({ plan: PLAN, branch: 'night', until: '8h' });
  expect([first.jobs.open.outputs.wave, first.again], first.log).toEqual([
    '[1,2]',
    { plan: PLAN, branch: 'night', parallel: '4' },
  ]);
  const second = await run(first.again);
  expect([second.jobs.open.outputs.wave, second.jobs.join.result, second.again], second.log).toEqual([
    '[3]',
    'success',
    undefined,
  ]);
  expect(git(remote, 'ls-tree', '--name-only', 'night').split('\n')).toEqual([
    '.github',
    '.gitignore',
    PLAN,
    'batch-1.txt',
    'batch-2.txt',
    'batch-3.txt',
    'elves.config.json',
  ]);
  expect(git(remote, 'branch', '--format=%(refname:short)')).toBe('main\nnight');
});

test('a job that is out of time hands the run on, and one that must stop it keeps its work for the next', async () => {
  const { remote, run, session } = await project(independentPlan('One'));
  const late = await run({ plan: PLAN }, { JOB_MINUTES: '0.00001' });
  expect([late.jobs.lane.result, late.again?.branch], late.log).toEqual(['skipped', expect.stringMatching(/^elves\//)]);
  const { branch } = late.again;

  const stopped = await run(late.again, { ORDERS: JSON.stringify({ refused: 1 }) });
  const { state, events } = session(branch);
  expect([stopped.jobs.join.result, stopped.again, state], stopped.log).toEqual(['failure', undefined, 'stopped']);
  expect(events.findLast(({ kind }) => kind === 'stop').text).toContain('credentials');

  const resumed = await run(late.again);
  expect([resumed.jobs.join.result, resumed.again], resumed.log).toEqual(['success', undefined]);
  expect(git(remote, 'show', `${branch}:unfinished.txt`)).toBe('half');
});
