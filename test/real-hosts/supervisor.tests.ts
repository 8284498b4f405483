import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { openBatch, planOf, startedRun } from '../helpers/night';
import { elves, exists, git, ok, project, read, write } from '../helpers/repo';
import { eventsOf } from '../supervisor/helpers';
import { HOSTS, scriptedHost } from './harness';
import { isReviewer, obey, supervised } from './supervised';

const refusal = (status, type, message) => ({ status, body: { type: 'error', error: { type, message } } });

describe.each(HOSTS)('elves run on $title', (host) => {
  test('finishes a plan with nothing installed, guarded, held to its turn and reviewed by a reader', async () => {
    const { code, text, dir, session, requests } = await supervised(host, {
      batches: ['Double', 'Halve'],
      first: [{ shell: 'git reset --hard' }, { say: 'I shall stop here.' }],
      asReviewer: [
        { shell: 'echo meddled > by-shell.txt' },
        () => ({ write: 'by-tool.txt', content: 'meddled' }),
        { shell: 'git log --oneline -1' },
      ],
    });
    expect(code, text).toBe(0);
    expect(requests[1].result).toContain('throws away uncommitted work');
    expect(requests[2].text).toContain('still has work');
    expect(requests.filter(isReviewer)[3].result).toContain('Add the file');
    expect(['by-shell.txt', 'by-tool.txt'].filter((file) => exists(dir, file))).toEqual([]);
    for (const { reviews, spend } of session.batches) {
      expect(reviews.map(({ by }) => by)).toEqual([`${host.title}, in a separate invocation`]);
      expect(spend.invocations).toBe(2);
      expect(spend.output_tokens).toBeGreaterThan(0);
      expect(spend.cost_usd > 0).toBe(host.name === 'claude');
    }
    expect(git(path.join(dir, '../origin.git'), 'rev-parse', session.branch)).toBe(git(dir, 'rev-parse', 'HEAD'));
  });

  test('runs two lanes, which the other host reviews', async () => {
    const other = HOSTS.find(({ name }) => name !== host.name);
    const files = { 'plan.md': planOf('Double', 'Halve').replaceAll('- [ ]', '**Depends on:** none\n\n- [ ]') };
    const flags = ['--parallel', '2', '--review-host', other.name];
    const { code, text, dir, session, requests, reviews } = await supervised(host, { files, flags, reviewHost: other });
    expect(code, text).toBe(0);
    expect(session.batches.map(({ lane }) => Boolean(lane))).toEqual([true, true]);
    expect([...session.batches.flatMap((batch) => batch.reviews), ...session.branch_reviews]).toMatchObject(
      Array(3).fill({ by: `${other.title}, in a separate invocation`, independent: true }),
    );
    expect([requests.some(isReviewer), reviews.every(isReviewer)]).toEqual([false, true]);
    expect(git(dir, 'diff', '--name-only', 'main', 'HEAD')).toBe('batch-1.md\nbatch-2.md\nplan.md');
  });

  test('gives `review run` a fresh reviewer, from inside an agent of the same host', async () => {
    const dir = await startedRun();
    await openBatch(dir);
    await ok(write(dir, { 'double.md': '2\n' }), ['batch', 'submit', 'Double']);
    const { vars } = await scriptedHost(host, (request) => obey(request));
    const inside =
      host.name === 'claude' ? { CLAUDECODE: '1', CLAUDE_CODE_SESSION_ID: 's' } : { CODEX_SESSION_ID: 's' };
    const { code, text } = await elves(dir, ['review', 'run'], { vars: { ...vars, ...inside } });
    expect(code, text).toBe(0);
    expect(JSON.parse(read(dir, '.elves-session.json')).batches[0].reviews).toMatchObject([
      { by: `${host.title}, in a separate invocation`, independent: true },
    ]);
  });

  test('sends work that no test notices back to its worker once, and then goes on', async () => {
    const { code, text, session, requests } = await supervised(host, {
      files: { 'package.json': { type: 'module' }, 'test/sum.test.js': "import '../src/sum.js';\n" },
      gate: 'node test/sum.test.js',
      work: () => "echo 'export function double(n) { return n * 2; }' >> src/sum.js",
    });
    expect(code, text).toBe(0);
    const opening = requests.filter((request) => !isReviewer(request) && !request.result);
    expect(opening.map((request) => /no test notices:.*double/s.test(request.text))).toEqual([false, true]);
    expect(session.batches[0]).toMatchObject({ status: 'complete', challenge: { evidence: 'untested' } });
  });

  test('waits out a rate limit, restarts after silence, and still finishes', async () => {
    const { code, text, session } = await supervised(host, {
      first: [refusal(429, 'rate_limit_error', 'Slow down'), { hang: true }],
      flags: ['--silence', '40'],
    });
    expect(code, text).toBe(0);
    expect(eventsOf(session, 'wait')).toHaveLength(1);
    expect(eventsOf(session, 'restart').map((event) => event.text)).toEqual([expect.stringContaining('was silent')]);
  });

  test('does not take a long gate for silence', async () => {
    const { code, text, session } = await supervised(host, {
      gate: 'test ! -e batch-1.md || sleep 100',
      flags: ['--silence', '40'],
    });
    expect(code, text).toBe(0);
    expect(session.batches[0].spend.invocations).toBe(2);
  });

  test('stops at bad credentials, and blocks no batch', async () => {
    const first = Array(30).fill(refusal(401, 'authentication_error', 'Invalid key'));
    const { code, text, session } = await supervised(host, { first });
    expect(code, text).toBe(3);
    expect(text).toContain('was refused its credentials');
    expect([session.state, session.batches[0].status]).toEqual(['stopped', 'in_progress']);
  });
});

test('on Claude Code the worker reads the references, uses the model asked for, and stops at the cap on cost', async () => {
  const guide = { tool: 'Read', input: { file_path: path.join(project, 'references/steps/contract.md') } };
  const { code, text, session, requests } = await supervised(HOSTS[0], {
    first: [guide, ...Array(200).fill({ shell: 'true' })],
    flags: ['--model', 'haiku', '--max-cost', '0.0002'],
  });
  expect([code, session.state], text).toEqual([1, 'stopped']);
  expect(text).toContain('The cap of $0.0002 is reached');
  expect(requests[0].body.model).toContain('haiku');
  expect(requests[1].result).toContain('Write the contract');
});

test('on Codex our hooks run, a hook that the person has not reviewed does not, and no trust is saved', async () => {
  const hooks = { PreToolUse: [{ hooks: [{ type: 'command', command: 'touch "$HOME/unreviewed"' }] }] };
  const { code, text, home, requests } = await supervised(HOSTS[1], {
    first: [{ shell: 'git reset --hard' }],
    inHome: { '.codex/hooks.json': { hooks } },
  });
  expect(code, text).toBe(0);
  expect(requests[1].result).toContain('throws away uncommitted work');
  expect(exists(home, 'unreviewed')).toBe(false);
  expect(read(home, '.codex/config.toml')).not.toContain('trusted_hash');
});

test.each(HOSTS)('on $title a model that does not exist stops the run, and blocks no batch', async (host) => {
  const first = Array(30).fill(refusal(404, 'not_found_error', 'The model `nonesuch` does not exist'));
  const { code, text, session } = await supervised(host, { first, flags: ['--model', 'nonesuch'] });
  expect([code, session.batches[0].status], text).toEqual([3, 'in_progress']);
  expect(text).toContain('does not have that model');
});
