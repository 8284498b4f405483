import fs from 'node:fs';
import { beforeAll, expect, test } from 'vitest';
import { describeResults } from '../../scripts/src/gates/describe';
import { jobPath, readJob } from '../../scripts/src/gates/job';
import { gateResults } from '../../scripts/src/gates/receipts';
import { gatesRunning, runGates, stopGates } from '../../scripts/src/gates/run';
import { hashWorkingContent } from '../../scripts/src/system/content';
import { isAlive } from '../../scripts/src/system/platform';
import { repository, write } from '../helpers/repo';
import { COUNT, gate, HOLD, marks, release, until, useBareEnvironment } from './helpers';

beforeAll(useBareEnvironment);

const project = () => repository({ 'a.txt': 'one\n' });
const run = (root, gates, more = {}) => runGates({ root, gates, bookkeeping: {}, ...more });
const statuses = ({ results }) => results.map(({ status }) => status);
const isGone = (pid) => !isAlive({ pid: Number(pid) });

test('a pass holds for its content and command, whatever the gate is called', async () => {
  const root = project();
  const gates = [gate('test', COUNT), gate('../../criterion 1', COUNT, { kind: 'custom' })];
  const first = await run(root, gates);
  expect(statuses(first)).toEqual(['passed', 'passed']);
  await run(root, gates);
  expect(marks(root)).toHaveLength(1);
  await run(root, gates, { fresh: true });
  expect(marks(root)).toHaveLength(2);

  write(root, { 'a.txt': 'two\n' });
  expect(gateResults(root, gates, hashWorkingContent(root))[0]).toMatchObject({
    status: 'unrun',
    passed_on: first.content,
  });
  expect(gateResults(root, [gate('test', 'true')], first.content)[0].status).toBe('unrun');
});

test('every local gate runs after a failure, and smoke gates wait', async () => {
  const root = project();
  const gates = [gate('smoke', COUNT, { kind: 'smoke' }), gate('lint', 'echo broken; exit 3'), gate('test', 'true')];
  const outcome = await run(root, gates);
  expect(statuses(outcome)).toEqual(['unrun', 'failed', 'passed']);
  expect(marks(root)).toEqual([]);
  expect(describeResults(outcome.results)).toMatch(
    /waits for the local gates[\s\S]*exit code 3[\s\S]*broken\n {2}Log: /,
  );
});

test('later calls join a run, collect its failure, and run it again only when asked afresh', async () => {
  const root = project();
  const gates = [gate('test', `${COUNT}; ${HOLD}; exit 1`)];
  expect(await run(root, gates, { waitSeconds: 0, fresh: true })).toMatchObject({ running: true });
  expect(await run(root, gates, { waitSeconds: 0.1, fresh: true })).toMatchObject({ running: true });
  expect(gateResults(root, gates, hashWorkingContent(root))[0].status).toBe('running');
  release(root);
  await until(() => !gatesRunning(root));
  expect((await run(root, gates, { fresh: true })).results[0]).toMatchObject({ status: 'failed', repeats: 1 });
  expect(marks(root)).toHaveLength(1);
  const { results } = await run(root, gates);
  expect([results[0].reused, marks(root).length]).toEqual([true, 1]);
  expect(describeResults(results)).toMatch(/reused[\s\S]*--fresh/);
  expect((await run(root, gates, { fresh: true })).results[0].repeats).toBe(3);
  expect(marks(root)).toHaveLength(2);
});

test('a failure is run again once dependencies have been installed, and that is no flake', async () => {
  const root = repository({ '.gitignore': 'node_modules\n' });
  const gates = [gate('test', 'test -e node_modules/.package-lock.json')];
  expect(statuses(await run(root, gates))).toEqual(['failed']);
  write(root, { 'node_modules/.package-lock.json': '{}' });
  const [{ status, flaky }] = (await run(root, gates)).results;
  expect([status, flaky]).toEqual(['passed', undefined]);
});

test('a call for more gates joins the one that is running and adds the rest', async () => {
  const root = project();
  const gates = [gate('a', `${COUNT}; ${HOLD}; exit 1`), gate('b', `${COUNT}; exit 2`)];
  await run(root, gates.slice(0, 1), { waitSeconds: 0 });
  const both = [run(root, gates), run(root, gates)];
  release(root);
  for (const outcome of await Promise.all(both)) expect(statuses(outcome)).toEqual(['failed', 'failed']);
  expect(marks(root)).toHaveLength(2);
});

test('a killed runner has its orphans ended and its work begun again', async () => {
  const root = project();
  const gates = [gate('test', `echo $$ >> ../runs; ${HOLD}`)];
  await run(root, gates, { waitSeconds: 0 });
  await until(() => marks(root).length === 1 && readJob(root).groups.length === 1);
  process.kill(readJob(root).runner.pid, 'SIGKILL');
  await until(() => !gatesRunning(root));
  await run(root, gates, { waitSeconds: 0 });
  await until(() => isGone(marks(root)[0]));
  release(root);
  expect(statuses(await run(root, gates))).toEqual(['passed']);
});

test('a runner that dies every time is reported, not started for ever', async () => {
  await expect(run(project(), [gate('test', 'kill -9 $PPID')])).rejects.toThrow(/keeps ending/);
});

test('a run on content that was since edited is not waited for', async () => {
  const root = project();
  const gates = [gate('test', `grep two a.txt || { ${COUNT}; ${HOLD}; }`)];
  await run(root, gates, { waitSeconds: 0 });
  await until(() => marks(root).length === 1);
  write(root, { 'a.txt': 'two\n' });
  expect(statuses(await run(root, gates))).toEqual(['passed']);
});

test('a gate that leaves files earns no receipt, and following the message earns one', async () => {
  const root = project();
  const gates = [gate('test', `mkdir -p coverage; echo $$ > coverage/lcov.info; ${COUNT}; ${HOLD}`)];
  await run(root, gates, { waitSeconds: 0 });
  await until(() => marks(root).length === 1);
  await run(root, gates, { waitSeconds: 0 });
  release(root);
  await until(() => !gatesRunning(root));
  const { results } = await run(root, gates);
  expect(results[0]).toMatchObject({ status: 'changed', changed_files: ['coverage/lcov.info'] });
  expect(marks(root)).toHaveLength(1);
  expect(describeResults(results)).toContain('add to .gitignore: coverage/\n');
  write(root, { '.gitignore': 'coverage/\n' });
  expect(statuses(await run(root, gates))).toEqual(['passed']);
});

test('a gate that rewrites a file makes the passes before it stale, but bookkeeping does not', async () => {
  const root = project();
  const gates = [gate('notes', 'echo x > notes.md'), gate('format', 'echo two > a.txt')];
  const outcome = await run(root, gates, { bookkeeping: { 'notes.md': 'whole' } });
  expect(statuses(outcome)).toEqual(['unrun', 'changed']);
  expect(outcome.results[0].passed_on).toBeDefined();
  expect(outcome.results[1]).toMatchObject({ changed_files: ['a.txt'], untracked_files: [] });
});

test('failing and passing on one content is a flake, unless a program was missing', async () => {
  const root = project();
  const gates = [gate('flaky', 'test -e ../go'), gate('missing', 'test -e ../go || no-such-program')];
  await run(root, gates);
  release(root);
  const { results } = await run(root, gates, { fresh: true });
  expect(results.map(({ status, flaky }) => [status, flaky])).toEqual([
    ['passed', true],
    ['passed', undefined],
  ]);
});

test('independent gates run side by side', async () => {
  const meet = (me, other) =>
    gate(me, `touch ../${me}; until [ -e ../${other} ]; do sleep 0.05; done`, { independent: true });
  expect(statuses(await run(project(), [meet('a', 'b'), meet('b', 'a')]))).toEqual(['passed', 'passed']);
});

test('stopping the gates ends their processes and records nothing', async () => {
  const root = project();
  const gates = [gate('test', `echo $$ >> ../runs; ${HOLD}`)];
  const { content } = await run(root, gates, { waitSeconds: 0 });
  await until(() => marks(root).length === 1 && readJob(root).groups.length === 1);
  stopGates(root);
  await until(() => isGone(marks(root)[0]));
  expect(gateResults(root, gates, content)[0].status).toBe('unrun');
});

test('a gate that cleans away ignored files still earns its receipt', async () => {
  const root = project();
  // It cleans without a pause, from its first moment.
  const clean = `${COUNT}; until [ -e ../go ]; do rm -rf .elves; done; rm -rf .elves; echo cleaned`;
  const gates = [gate('lint', `${COUNT}; true`), gate('build', clean)];
  await run(root, gates, { waitSeconds: 0 });
  await until(() => marks(root).length === 2);
  expect(gatesRunning(root)).toBe(true);
  release(root);
  const outcome = await run(root, gates);
  expect(statuses(outcome)).toEqual(['passed', 'passed']);
  expect(fs.readFileSync(outcome.results[1].log, 'utf8')).toContain('cleaned');
  expect(marks(root)).toHaveLength(2);
});

test('a runner that no signal reaches ends itself when its job is called off', async () => {
  const root = project();
  await run(root, [gate('test', `echo $$ >> ../runs; ${HOLD}`)], { waitSeconds: 0 });
  await until(() => marks(root).length === 1);
  const job = readJob(root);
  fs.writeFileSync(jobPath(root, 'ended.json'), JSON.stringify(job.id));
  await until(() => !isAlive(job.runner) && isGone(marks(root)[0]));
  expect(readJob(root).ended).toBe(true);
});

test('a log keeps its two ends, and the failures in its middle are still read', async () => {
  const noise = 'yes working | head -c 1500000';
  const [result] = (
    await run(project(), [
      gate('test', `echo first; ${noise}; echo; echo "not ok 1 - adds"; ${noise}; echo last; false`),
    ])
  ).results;
  const log = fs.readFileSync(result.log, 'utf8');
  expect(log.length).toBeLessThanOrEqual(2 * 2 ** 20);
  expect([log.slice(0, 5), log.slice(-5), log.includes('left out the middle'), result.failures]).toEqual([
    'first',
    'last\n',
    true,
    ['adds'],
  ]);
});

test('a failure repeats across edits while it is the same but for its numbers', async () => {
  const root = project();
  const repeatsAfter = async (text) =>
    (await run(write(root, { 'a.txt': text }), [gate('test', 'cat a.txt; false')])).results[0].repeats;
  expect([await repeatsAfter('boom in 3ms'), await repeatsAfter('boom in 1.2s'), await repeatsAfter('bang')]).toEqual([
    1, 2, 1,
  ]);
});
