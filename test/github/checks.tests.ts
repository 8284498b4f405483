import { expect, test } from 'vitest';
import { checksOf } from '../../scripts/src/github/checks';
import { hasPullRequestWorkflow } from '../../scripts/src/github/workflows';
import { ciStateOf, digest } from '../../scripts/src/run/publish/pull-request/digest';
import { CHECKS_TOKEN, checkRun, job, suite } from '../helpers/github-server';
import { folder, write } from '../helpers/repo';
import { connected, START } from './connected';

const status = (context, state) => ({ __typename: 'StatusContext', context, state });
const GREEN = job('CI', 'test', 'SUCCESS');

/** A poll of a pull request whose head has `checks` and `suites`, and whose first commit had `base`. */
async function poll({ checks = [], suites = [], base = [], mergeable = 'MERGEABLE', hasWorkflow, vars, ...token }) {
  const { hub, read } = await connected({}, vars);
  Object.assign(hub, token, { checks: { [hub.head]: checks, [START]: base }, suites: { [hub.head]: suites } });
  hub.pull.mergeable = mergeable;
  const snapshot = await read();
  const before = { latest: { content: 'c', heads: [hub.head], since: new Date().toISOString() }, quiet: [] };
  const times = { now: Date.now(), deadline: null, hasWorkflow };
  return { snapshot, reading: digest(before, snapshot, { wait_seconds: 600, bots: [] }, times) };
}

test.each([
  [
    'a failure that a later run superseded',
    { checks: [job('CI', 'test', 'SUCCESS', 5), job('CI', 'test', 'FAILURE')] },
    ['test passed'],
  ],
  ['a pass that a later run superseded', { checks: [job('CI', 'test', 'FAILURE', 5), GREEN] }, ['test failed']],
  [
    'a re-run that is queued',
    { checks: [{ ...job('CI', 'test', null), startedAt: null }, job('CI', 'test', 'FAILURE')] },
    ['test pending'],
  ],
  [
    'one name in two workflows',
    { checks: [job('Docs', 'test', 'FAILURE'), job('CI', 'test', 'SUCCESS', 5)] },
    ['test failed', 'test passed'],
  ],
  [
    'one job on two events',
    { checks: [job('CI', 'test', 'FAILURE', 0, 'push'), job('CI', 'test', 'SUCCESS', 5)] },
    ['test failed', 'test passed'],
  ],
  [
    'workflows that the token cannot tell apart',
    { hidesWorkflows: true, checks: [job('Docs', 'test', 'FAILURE'), job('CI', 'test', 'SUCCESS', 5)] },
    ['test failed'],
  ],
  [
    'a failure on the base too',
    { checks: [job('CI', 'build', 'FAILURE')], base: [job('CI', 'build', 'FAILURE', 0, 'push')] },
    ['build inherited'],
  ],
  [
    "another workflow's failure on the base",
    { checks: [job('CI', 'build', 'FAILURE')], base: [job('Docs', 'build', 'FAILURE')] },
    ['build failed'],
  ],
  [
    'a failure on the base that was superseded',
    {
      checks: [job('CI', 'build', 'FAILURE')],
      base: [job('CI', 'build', 'FAILURE'), job('CI', 'build', 'SUCCESS', 5)],
    },
    ['build failed'],
  ],
  ['a workflow that could not start', { suites: [suite('CI', 'STARTUP_FAILURE')] }, ['CI failed']],
  [
    'a workflow with jobs still to come',
    { checks: [GREEN], suites: [suite('CI', null)] },
    ['test passed', 'CI pending'],
  ],
  [
    "an idle app's suite, and a dispatched run",
    { suites: [{ status: 'QUEUED' }, suite('Elves', null, 'workflow_dispatch')] },
    [],
  ],
])('the checks are read rightly with %s', async (_what, shown, expected) => {
  const checks = checksOf((await poll(shown)).snapshot);
  expect(checks.map(({ name, state, inherited }) => `${name} ${inherited ? 'inherited' : state}`)).toEqual(expected);
  expect(new Set(checks.map(({ id }) => id)).size).toBe(checks.length);
});

test.each([
  ['passed', 'a green job', { checks: [GREEN], suites: [suite('CI', 'SUCCESS')] }, false],
  ['failed', 'a red job', { checks: [job('CI', 'test', 'FAILURE')] }, false],
  ['pending', 'a job at work', { checks: [job('CI', 'test', null)] }, true],
  ['none', 'no CI anywhere', {}, false],
  [
    'none',
    'only a dispatched workflow on the base',
    { base: [job('Elves', 'open', null, 0, 'workflow_dispatch')] },
    false,
  ],
  ['absent', 'checks on the base alone', { base: [GREEN] }, true],
  [
    'absent',
    "a workflow, and only a review bot's status",
    { hasWorkflow: true, checks: [status('CodeRabbit', 'SUCCESS')] },
    true,
  ],
  ['absent', 'every job skipped', { checks: [job('CI', 'test', 'SKIPPED')] }, false],
  ['conflict', 'a conflict', { hasWorkflow: true, mergeable: 'CONFLICTING' }, false],
  ['approval', 'a run that awaits approval', { hasWorkflow: true, suites: [suite('CI', 'ACTION_REQUIRED')] }, false],
  [
    'approval',
    'that, beside a green status',
    { checks: [status('deploy', 'SUCCESS')], suites: [suite('CI', 'ACTION_REQUIRED')] },
    false,
  ],
  ['approval', 'a check that asks for action', { checks: [checkRun('ci', 'ACTION_REQUIRED')] }, false],
  [
    'passed',
    'a run that was approved',
    { checks: [GREEN], suites: [suite('CI', 'ACTION_REQUIRED'), suite('CI', 'SUCCESS')] },
    false,
  ],
  [
    'hidden',
    'a token that sees only statuses',
    { hidesChecks: true, checks: [GREEN, status('deploy', 'SUCCESS')] },
    false,
  ],
  [
    'failed',
    'that token, and a second that sees a red job',
    { hidesChecks: true, checks: [job('CI', 'test', 'FAILURE')], vars: { ELVES_CHECKS_TOKEN: CHECKS_TOKEN } },
    false,
  ],
  [
    'hidden',
    'that token, and a second that is refused',
    { hidesChecks: true, checks: [GREEN], vars: { ELVES_CHECKS_TOKEN: 'expired' } },
    false,
  ],
])('CI is %s with %s', async (state, _what, shown, isAwaited) => {
  const { reading } = await poll(shown);
  expect([ciStateOf(reading), reading.awaited.length > 0]).toEqual([state, isAwaited]);
});

test.each([
  ['on: pull_request', true],
  ['on: [push, pull_request]', true],
  ['"on":\n  pull_request:\n    branches: [main]', true],
  ['on: push\n# not on pull_request', false],
  ['on: [pull_request', false],
])('the workflow %j runs on pull requests: %s', async (text, expected) => {
  expect(await hasPullRequestWorkflow(write(folder(), { '.github/workflows/ci.yaml': text }))).toBe(expected);
});
