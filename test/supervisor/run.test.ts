import { expect, test } from 'vitest';
import { checkRun, person, repositoryOnGitHub } from '../helpers/github-server';
import { cleanReview, openBatch, planOf, refused, sample, startedRun } from '../helpers/night';
import { elves, git, ok, write } from '../helpers/repo';
import { eventsOf, living, night, until } from './helpers';

const SEPARATE = 'the agent command, in a separate invocation';

test('each batch gets a fresh worker and a separate reviewer, and the run is finished and pushed', async () => {
  const { dir, run, invocations, session, told } = night({ batches: ['Double', 'Halve'], remote: true });
  const { code, text } = await run();
  expect(code, text).toBe(0);
  expect(invocations().map(({ role, batch }) => `${role} ${batch}`)).toEqual([
    'worker 1',
    'reviewer 1',
    'worker 2',
    'reviewer 2',
  ]);
  expect(session().batches.map(({ reviews, spend }) => [reviews[0].by, spend.invocations])).toEqual(
    Array(2).fill([SEPARATE, 2]),
  );
  expect(git(dir, 'rev-parse', 'HEAD')).toBe(git(dir, 'rev-parse', '@{upstream}'));
  expect(told()).toEqual(['Elves finished: Plan: Numbers']);
  expect(text).toContain('Batch 2 (Halve) is complete');
  expect(text).not.toContain('\x1b');
  expect((await run()).code).toBe(0);
  expect(invocations()).toHaveLength(4);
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

test('the review of a reviewer that changed the content does not count', async () => {
  const { run, session, invocations } = night({ answer: 'draft', acts: [null, 'meddle'] });
  expect((await run()).code).toBe(0);
  expect(invocations().map(({ role }) => role)).toEqual(['worker', 'reviewer', 'worker', 'reviewer']);
  expect(invocations()[2].prompt).toContain('The reviewer changed the content');
  expect(session().batches[0].reviews).toHaveLength(1);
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

test('a run whose gates are red from the start, and which no agent mends, stops', async () => {
  const { run, session, told } = night({ files: { broken: '' }, acts: ['lie', 'lie', 'lie'] });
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

test('overload is waited out, no credit and a cap each stop the run, and the same command carries on', async () => {
  const failed = (message) => ({ events: [{ type: 'turn.failed', error: { message } }] });
  const paid = { type: 'result', total_cost_usd: 1.5, usage: { input_tokens: 900, output_tokens: 100 } };
  const acts = [...Array(3).fill(failed('Selected model is at capacity.')), failed('Quota exceeded.')];
  const { run, session, told } = night({ acts: [...acts, { work: true, events: [paid] }] });
  expect((await run('--json')).json).toMatchObject({ state: 'stopped', why: expect.stringContaining('no credit') });
  expect((await run('--json', '--max-cost', '1')).json.why).toContain('The cap of $1 is reached');
  expect((await run('--max-cost', '2')).code).toBe(0);
  expect(session().batches[0].spend).toEqual({ cost_usd: 1.5, input_tokens: 900, output_tokens: 100, invocations: 6 });
  expect(told().map((title) => title.split(':')[0])).toEqual(['Elves stopped', 'Elves stopped', 'Elves finished']);
});

test('a second supervisor is refused, and neither a signal nor a kill leaves a child or loses the run', async () => {
  const { run, pids, session, invocations } = night({ acts: ['hang', 'hang', 'hang'] });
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
  expect((await run()).code).toBe(0);
  expect(living(pids())).toEqual([]);
  expect(invocations()).toHaveLength(5);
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

test('the supervisor sits out a pending check itself, and gives a comment to a worker', async () => {
  const { dir, hub } = await repositoryOnGitHub({ ...sample, 'plan.md': planOf('Double') });
  const { run, invocations, session } = night({ dir, vars: hub.vars });
  let tip = '';
  hub.onPush = (head) => {
    tip = head;
    hub.checks[head] = [checkRun('ci', invocations().length === 1 ? null : 'SUCCESS')];
  };
  const running = run();
  let printed = '';
  running.child.stdout.on('data', (text) => {
    printed += text;
  });
  await until(() => printed.includes('waiting for the pull request'));
  hub.thread('Say why', person(), 'batch-1.txt');
  hub.checks[tip] = [checkRun('ci', 'SUCCESS')];
  const { code, text } = await running;
  expect(code, text).toBe(0);
  expect(invocations().map(({ role }) => role)).toEqual(['worker', 'reviewer', 'worker']);
  expect(session().review_comments).toMatchObject([{ disposition: 'intentional' }]);
});

test('the run is switched back to when an agent leaves its branch, and outlives a hang-up with no terminal', async () => {
  const { dir, run, invocations } = night({ acts: ['wander'] });
  const running = run();
  await until(() => invocations().length > 0);
  running.child.kill('SIGHUP');
  expect((await running).code).toBe(0);
  expect(git(dir, 'branch', '--show-current')).toBe('elves/plan');
});

test('a command that does not exist stops the run, and blocks nothing', async () => {
  const { dir, session } = night();
  const { code, text } = await elves(dir, ['run', 'plan.md', '--agent-command', './no-such-agent']);
  expect([code, text]).toEqual([3, expect.stringContaining('could not be started')]);
  expect(session().batches[0].status).toBe('in_progress');
});
