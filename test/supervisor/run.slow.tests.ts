import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { openRun, updateSession } from '../../scripts/src/run/session/store';
import { discount, shop } from '../evidence/helpers';
import { checkRun, person, repositoryOnGitHub } from '../helpers/github-server';
import { serve } from '../helpers/http';
import { cleanReview, contract, openBatch, planOf, refused, sample, startedRun } from '../helpers/night';
import { commitAll, elves, env, folder, git, ok, read, write } from '../helpers/repo';
import { eventsOf, living, night, until } from './helpers';

const SEPARATE = 'the agent command, in a separate invocation';

const failed = (message) => ({ events: [{ type: 'turn.failed', error: { message } }] });

test('each batch gets a fresh worker and a separate reviewer, and the run is finished and pushed', async () => {
  const { dir, run, invocations, session, told } = night({ batches: ['Double', 'Halve'], remote: true });
  const { code, text } = await run();
  expect(code, text).toBe(0);
  expect(invocations().map(({ role, batch }) => `${role} ${batch}`)).toEqual([
    'worker 1',
    'reviewer 1',
    'worker 2',
    'reviewer 2',
    'reviewer ',
  ]);
  expect(session().batches.map(({ reviews, spend }) => [reviews[0].by, spend.invocations])).toEqual(
    Array(2).fill([SEPARATE, 2]),
  );
  expect(git(dir, 'rev-parse', 'HEAD')).toBe(git(dir, 'rev-parse', '@{upstream}'));
  expect(told()).toEqual(['Elves finished: Plan: Numbers']);
  expect(text).toContain('Batch 2 (Halve) is complete');
  expect(text).not.toContain('\x1b');
  expect((await run()).code).toBe(0);
  expect(invocations()).toHaveLength(5);
  expect(session().branch_reviews).toMatchObject([{ by: SEPARATE, independent: true }]);
});

test('experiments that ran out of time are finished before the review, with no turn of the worker', async () => {
  const dir = await startedRun({ ...shop, 'plan.md': planOf('Discount') });
  await ok(dir, ['batch', 'start', '--file', '-'], { input: contract });
  await updateSession(await openRun(dir), ({ batches }) => Object.assign(batches[0], { evidence_budget: 0.001 }));
  write(dir, { 'src/cart.js': discount.code, 'test/cart.test.js': discount.testing(discount.large, discount.small) });
  const { challenge } = await ok(dir, ['batch', 'submit', 'Add a discount', '--wait', '600']);
  expect(challenge.evidence).toBe('unmeasured');
  const { run, invocations, session } = night({ dir });
  const { code, text } = await run();
  expect(code, text).toBe(0);
  expect(invocations().map(({ role }) => role)).not.toContain('worker');
  expect(session().batches[0].challenge.evidence).toBe('tested');
});

test('a night whose last push failed ends by saying so, with the command that pushes', async () => {
  const { dir, run, session } = night({ remote: true });
  const hook = path.join(dir, '../origin.git/hooks/pre-receive');
  fs.mkdirSync(path.dirname(hook), { recursive: true });
  fs.writeFileSync(hook, '#!/bin/sh\nexit 1\n', { mode: 0o755 });
  const { text } = await run();
  expect(text).toContain(`Run: git push origin ${session().branch}`);
  fs.rmSync(hook);
  git(dir, 'push', 'origin', session().branch);
  expect((await run()).text).not.toContain('not pushed');
});

test('a script that takes one step each time gets through a disputed finding and the judge', async () => {
  const files = { 'CONSTITUTION.md': '# Constitution\n\n## Invariants\n\n- A total is never negative.\n' };
  const { run, session } = night({ files, reach: 'step', answer: 'record', acts: [null, null, null, 'object'] });
  const { code, text } = await run();
  expect(code, text).toBe(0);
  const [{ reviews, judgements }] = session().batches;
  expect(reviews.map(({ findings }) => findings.length)).toEqual([1, 0]);
  expect([...reviews, ...judgements].map(({ by }) => by)).toEqual(Array(3).fill(SEPARATE));
});

test('a script may do the whole loop at once, and the record says that it reviewed its own work', async () => {
  const { run, session, invocations } = night({ reach: 'all' });
  expect((await run('--json')).json).toMatchObject({ ok: true, state: 'finished', ready: true });
  expect(invocations()).toHaveLength(1);
  expect(session().batches[0].reviews[0].by).toBe('the agent command, of its own work');
});

test('a run outlives a hang-up, a change of branch, an overflow, a meddling reviewer and idle work between batches', async () => {
  const { dir, run, session, invocations } = night({
    files: {
      'elves.config.json': { ...sample['elves.config.json'], entropy_every: 1 },
      'TODO.md': '- [ ] [elves-scout] Tidy\n',
    },
    answer: 'draft',
    acts: ['wander', failed('Codex ran out of room.'), null, 'meddle', null, null, ...Array(6).fill('lie')],
  });
  const running = run();
  await until(() => invocations().length > 0);
  running.child.kill('SIGHUP');
  const { code, text } = await running;
  expect(code, text).toBe(0);
  expect(git(dir, 'branch', '--show-current')).toBe('elves/plan');

  const [, , fresh, ...reviewed] = invocations().slice(0, 6);
  expect(fresh.prompt).toContain('overflowed its context');
  expect(reviewed.map(({ role }) => role)).toEqual(['reviewer', 'worker', 'reviewer']);
  expect(reviewed[1].prompt).toContain('The reviewer changed the content');
  expect(session().batches[0].reviews).toHaveLength(1);

  expect(invocations()).toHaveLength(13);
  expect(session().interludes).toMatchObject([{ kind: 'entropy' }, { kind: 'scout', left: true }, { kind: 'ready' }]);
  expect(read(dir, 'TODO.md')).toContain('- [ ] [elves-scout] Tidy');
});

test('boasts, notes and a forged session are no progress: the batch is blocked and the person is told', async () => {
  const { run, session, invocations, told } = night({
    batches: ['Double', 'Halve'],
    acts: ['lie', 'chatter', 'forge'],
  });
  expect((await run()).code).toBe(1);
  expect(invocations()).toHaveLength(3);
  expect(session().batches.map(({ status }) => status)).toEqual(['blocked', 'pending']);
  expect(eventsOf(session(), 'stalled')).toHaveLength(1);
  expect(told()).toHaveLength(1);
});

test('a run whose gates go red between batches, and which no agent fixes, stops', async () => {
  const { dir, run, session, told } = night({ dir: await startedRun(), acts: ['lie', 'lie', 'lie'] });
  commitAll(write(dir, { broken: '' }));
  const { code, text } = await run();
  expect([code, session().state, told()]).toEqual([1, 'stopped', ['Elves stopped: Plan: Numbers']]);
  expect(text).toContain('The run cannot move');
});

test('a limit that lifts after the deadline ends the run at once', async () => {
  const { run, session, invocations } = night({ acts: ['longLimit'] });
  expect((await run('--until', '2h')).code).toBe(1);
  expect(invocations()).toHaveLength(1);
  expect(session().state).toBe('finished');
  expect(eventsOf(session(), 'wait')[0].text).toContain('past the deadline');
});

test('at the deadline the agent is ended, and the run finishes with its work kept', async () => {
  const { dir, run, pids, session } = night({ acts: ['hang'] });
  const running = run();
  await until(() => pids().length > 0);
  await ok(write(dir, { 'half.txt': 'half' }), ['resume', '--until', '1s']);
  expect((await running).code).toBe(1);
  expect(session()).toMatchObject({ state: 'finished', outcome: { ready: false }, batches: [{ status: 'blocked' }] });
  expect([living(pids()), git(dir, 'show', 'HEAD:half.txt')]).toEqual([[], 'half']);
});

test('a tip that will not settle ends the run as not ready, and no agent is spent on it', async () => {
  const { dir, run, session, invocations } = night({ dir: await startedRun({ 'plan.md': planOf('Double') }) });
  await ok(dir, ['batch', 'skip', '1', '--why', 'It is there already']);
  const round = {
    kind: 'ready',
    summary: 'Ready',
    at: new Date().toISOString(),
    batches_complete: 0,
    files: [],
    gates: [],
  };
  await updateSession(await openRun(dir), ({ interludes, proved }) =>
    interludes.push(...Array(5).fill({ ...round, content: proved.content })),
  );
  write(dir, { 'again.txt': 'changed' });
  const { code, text } = await run();
  expect([code, session().state, invocations()], text).toEqual([1, 'finished', []]);
  expect(session().outcome.reasons).toContain('The tip would not settle');
});

test('after a signal, a kill, no credit or a cap the same command carries on, and no child is left', async () => {
  const usage = { input_tokens: 900, output_tokens: 100 };
  const { run, pids, session, told, invocations } = night({
    acts: [
      ...Array(3).fill('hang'),
      ...Array(3).fill(failed('Selected model is at capacity.')),
      failed('Quota exceeded.'),
      { events: [{ type: 'assistant', message: { usage } }], hang: true },
      { work: true, events: [{ type: 'result', total_cost_usd: 1.5, usage }] },
    ],
  });
  for (const [i, signal] of ['SIGINT', 'SIGTERM', 'SIGKILL'].entries()) {
    const running = run();
    await until(() => pids().length === 2 * (i + 1));
    if (i === 0) expect((await run('--json')).json.missing[0].id).toBe('supervisor');
    running.child.kill(signal);
    const { code } = await running;
    if (signal === 'SIGKILL') continue;
    expect([code, session().state]).toEqual([1, 'stopped']);
    await until(() => living(pids()).length === 0);
  }
  expect(living(pids())).toHaveLength(2);

  expect((await run('--json')).json).toMatchObject({ state: 'stopped', why: expect.stringContaining('no credit') });
  expect((await run('--json', '--max-tokens', '1000')).json.why).toContain('The cap of 1000 tokens is reached');
  expect(living(pids())).toEqual([]);
  expect((await run('--json', '--max-cost', '1')).json.why).toContain('The cap of $1 is reached');
  expect((await run('--max-cost', '2')).code).toBe(0);
  expect(invocations()).toHaveLength(11);
  expect(session().batches[0].spend).toEqual({
    cost_usd: 1.5,
    input_tokens: 1800,
    output_tokens: 200,
    invocations: 10,
  });
  expect(told().map((title) => title.split(':')[0])).toEqual([...Array(5).fill('Elves stopped'), 'Elves finished']);
});

test.each([
  [['missing.md', '--agent-command', 'true'], 'does not exist'],
  [['plan.md', '--agent-command', 'true', '--until', 'soon'], 'is not a time'],
  [['plan.md', '--agent-command', 'true', '--max-cost', '0'], 'more than zero'],
])('run %j is bad input, and changes nothing', async (args, message) => {
  const { dir } = night();
  const { code, text } = await elves(dir, ['run', ...args]);
  expect([code, text]).toEqual([2, expect.stringContaining(message)]);
  expect(git(dir, 'status', '--porcelain', '--ignored', '--branch')).toBe('## main');
});

test("a host's worker is told that its turn ends at review, and may not review, finish or be held", async () => {
  const dir = await startedRun();
  await openBatch(dir);
  const vars = { ELVES_ROLE: 'worker', ELVES_BATCH: '1', ELVES_CONTENT: 'any' };
  const stop = async () => (await elves(dir, ['hook', 'stop'], { vars, input: { cwd: dir, session_id: 's' } })).out;
  expect(await stop()).toContain('"block"');
  await ok(write(dir, { 'double.txt': '2' }), ['gates', 'run'], { vars });
  expect((await elves(dir, ['commit', 'Double'], { vars })).out).toMatch(/Next: end your turn\n$/);
  expect(await stop()).toBe('');
  const input = cleanReview([{ id: 'C1' }]);
  for (const args of [['review', 'record', '--file', '-'], ['batch', 'start', '2'], ['finish']])
    expect(await refused(dir, args, { vars, input })).toEqual(['role']);
});

test('the supervisor asks the review API and sits out a pending check itself, and gives a comment to a worker', async () => {
  const api = await serve(({ json }) => ({ body: cleanReview(json.criteria) }));
  const config = { ...sample['elves.config.json'], review: { method: 'custom-api', api_url: api.url } };
  const { dir, hub } = await repositoryOnGitHub({ 'elves.config.json': config, 'plan.md': planOf('Double') });
  const { run, invocations, session } = night({ dir, vars: hub.vars });
  let printed = '';
  const ci = checkRun('ci', 'SUCCESS', { status: () => (hub.pull?.reviewThreads.length > 0 ? 'COMPLETED' : 'QUEUED') });
  hub.onPush = (head) => Object.assign(hub.checks, { [head]: [ci] });
  const running = run();
  running.child.stdout.on('data', (text) => {
    printed += text;
  });
  await until(() => printed.includes('waiting for the pull request'));
  hub.thread('Say why', person(), 'batch-1.txt');
  const { code, text } = await running;
  expect(code, text).toBe(0);
  expect(invocations().map(({ role }) => role)).toEqual(['worker', 'worker', 'reviewer']);
  expect(session().review_comments).toMatchObject([{ disposition: 'intentional' }]);
  expect(hub.pull).toMatchObject({ state: 'OPEN', body: expect.stringContaining('1 of 1 batch complete') });
  expect(hub.pull.body).not.toContain('have not finished');
});

test('a pull request that is merged in the night stops the run, the person is told once, and no agent resumes it', async () => {
  const { dir, hub } = await repositoryOnGitHub({ ...sample, 'plan.md': planOf('Double') });
  const { run, invocations, session, told } = night({ dir, vars: hub.vars });
  hub.onPush = () => {
    if (invocations().length > 0) hub.pull.state = 'MERGED';
  };
  const { code, text } = await run();
  expect([code, session().state, told()], text).toEqual([1, 'stopped', ['Elves stopped: Plan: Numbers']]);
  expect(text).toContain('#1 was merged');
  expect([invocations().length, hub.pulls.length]).toEqual([1, 1]);
  const vars = { ...hub.vars, ELVES_ROLE: 'worker', ELVES_MAY_DO_ALL: '1' };
  expect(await refused(dir, ['resume'], { vars })).toEqual(['role']);
});

test('a command that does not exist, or may not be run, stops the run and blocks nothing', async () => {
  const { dir, session } = night();
  for (const command of ['./no-such-agent', './plan.md']) {
    const { code, text } = await elves(dir, ['run', 'plan.md', '--host', 'codex', '--agent-command', command]);
    expect([code, text]).toEqual([3, expect.stringContaining('could not be started')]);
  }
  expect(session().batches[0].status).toBe('in_progress');
});

test('the person is warned of a Codex that will not list the hooks, and its trust is not bypassed', async () => {
  const bin = write(folder(), { codex: '#!/bin/sh\necho "$@" >> "$0.given"\n[ "$1" = sandbox ] || exit 127\n' });
  fs.chmodSync(path.join(bin, 'codex'), 0o755);
  const vars = { PATH: `${bin}:${env.PATH}` };
  const { text } = await elves(night().dir, ['run', 'plan.md', '--host', 'codex'], { vars });
  expect(text).toContain('may run without the guard');
  expect(read(bin, 'codex.given')).toMatch(/^exec .*hooks\.PreToolUse=/m);
  expect(read(bin, 'codex.given')).not.toContain('bypass');
});
