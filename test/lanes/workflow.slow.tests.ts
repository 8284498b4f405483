import { execSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { expect, test, vi } from 'vitest';
import { person, startGitHub } from '../helpers/github-server';
import { commitAll, env, folder, git, ok, read, repository } from '../helpers/repo';
import { dispatch } from './actions';
import { AGENT, independentPlan } from './helpers';

// Each test is dozens of processes, which a busy machine can take minutes over.
vi.setConfig({ testTimeout: 900_000 });

const PLAN = 'a plan $(touch pwned).md';

async function project(plan, orders = {}, more = {}) {
  const files = { [PLAN]: plan, 'elves.config.json': { gates: { test: 'true' } }, '.gitignore': 'dist/\n' };
  const dir = repository({ ...files, ...more }, { remote: true });
  await ok(dir, ['install', '--workflow']);
  commitAll(dir);
  git(dir, 'push', '-q');
  const remote = path.join(dir, '../origin.git');
  const diary = folder();
  const run = (inputs, vars = {}) =>
    dispatch(remote, inputs, { agent: AGENT, vars: { ORDERS: JSON.stringify({ diary, ...orders }), ...vars } });
  const session = () => {
    const ref = git(remote, 'for-each-ref', '--format=%(refname)', 'refs/elves/runs');
    return JSON.parse(git(remote, 'show', `${ref}:.elves-session.json`));
  };
  return { dir, remote, run, session };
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
  const { state, events } = session();
  expect([stopped.jobs.join.result, stopped.again, state], stopped.log).toEqual(['failure', undefined, 'stopped']);
  expect(events.findLast(({ kind }) => kind === 'stop').text).toContain('credentials');

  const resumed = await run(late.again);
  expect([resumed.jobs.join.result, resumed.again], resumed.log).toEqual(['success', undefined]);
  expect(git(remote, 'show', `${branch}:unfinished.txt`)).toBe('half');
});

/** What GitHub does with the push of a token that lacks the workflows permission. */
const NO_WORKFLOWS = `#!/bin/sh
while read old new ref; do
  git log --format= --name-only "$new" --not --all 2>/dev/null | grep -q '^.github/workflows/' || continue
  echo 'refusing to allow a GitHub App to create or update workflow without workflows permission' >&2
  exit 1
done
`;

test('a lane whose push is refused blocks its batch and keeps its work, and the night ends', async () => {
  const shared = '.github/workflows/notes.yml';
  const { dir, remote, run, session } = await project(independentPlan('One'), { shared }, { [shared]: '' });
  fs.writeFileSync(path.join(remote, 'hooks/pre-receive'), NO_WORKFLOWS, { mode: 0o755 });
  const { jobs, again, log } = await run({ plan: PLAN, branch: 'night' });
  const { state, batches } = session();
  expect([jobs.lane.result, again, state, batches[0].status], log).toEqual([
    'success',
    undefined,
    'finished',
    'blocked',
  ]);
  expect(batches[0].reason).toContain('workflows permission');
  execSync(/git fetch .*/.exec(batches[0].reason)[0], { cwd: dir, env, stdio: 'pipe' });
  expect(read(dir, shared)).toBe('1\n');
});

test("a second dispatch revises the finished run: the person's request and their comment are dealt with", async () => {
  const { remote, run, session } = await project(independentPlan('One'));
  const hub = await startGitHub(remote);
  const address = 'https://github.com/acme/app.git';
  const vars = {
    ...hub.vars,
    GIT_CONFIG_COUNT: '2',
    GIT_CONFIG_KEY_0: 'remote.origin.pushurl',
    GIT_CONFIG_VALUE_0: address,
    GIT_CONFIG_KEY_1: `url.${remote}.insteadOf`,
    GIT_CONFIG_VALUE_1: address,
  };
  const night = await run({ plan: PLAN, branch: 'night' }, vars);
  expect([session().state, hub.pulls.length], night.log).toEqual(['finished', 1]);

  const thread = hub.thread('Say why', person(), 'batch-1.txt');
  const request = '--drop $(touch pwned) "one" more';
  let wave = await run({ branch: 'night', request }, vars);
  for (let n = 0; wave.again && n < 2; n++) wave = await run(wave.again, vars);
  const { state, outcome, revisions, batches } = session();
  expect([state, outcome?.ready, revisions[0]?.request], wave.log).toEqual(['finished', true, request]);
  expect(batches.filter(({ status }) => status !== 'complete')).toEqual([]);
  expect([thread.isResolved, thread.comments.length, hub.pulls.length]).toEqual([true, 2, 1]);
  expect(hub.pull.body).toContain(`${batches.length} of ${batches.length} batches complete`);
});
