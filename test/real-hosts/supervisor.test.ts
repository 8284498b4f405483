import path from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { cleanReview, contract, planOf, sample } from '../helpers/night';
import { elves, exists, git, project, read, repository, write } from '../helpers/repo';
import { eventsOf, sessionIn } from '../supervisor/helpers';
import { HOSTS, scriptedHost } from './harness';
import { inTurn } from './model';

const isReviewer = ({ text }) => text.includes('You may only read');
const stepIn = (text) => [...text.matchAll(/Step: ([\w-]+) · Batch (\d+)/g)].at(-1);

/** Does what the latest answer of Elves says, as an agent that follows the skill would. */
function obey(request) {
  if (isReviewer(request)) {
    const ids = [...request.text.matchAll(/\\n- ([A-Z]\d+): /g)].map(([, id]) => ({ id }));
    return { say: `No objection.\n\`\`\`json\n${JSON.stringify(cleanReview(ids))}\n\`\`\`` };
  }
  if (request.result.includes('Next: end your turn')) return { say: 'The work is done.' };
  const [, step, batch] = stepIn(request.result) ?? [];
  const commands = {
    contract: `elves batch contract --file - <<'JSON'\n${JSON.stringify(contract)}\nJSON`,
    implement: `echo ${batch} > src/batch-${batch}.js && elves gates run`,
    gates: 'elves gates run',
    commit: 'elves commit "Add the file"',
  };
  return { shell: commands[step] ?? 'elves next' };
}

async function supervised(
  host,
  { batches = ['Double'], gate = 'true', first = [], asReviewer = [], flags = [], inHome = {} } = {},
) {
  const settings = { gates: { test: gate }, supervisor: { backoff_seconds: 1 } };
  const dir = repository({ ...sample, 'plan.md': planOf(...batches), 'elves.config.json': settings }, { remote: true });
  const agent = await scriptedHost(host, (request) => {
    const reply = (isReviewer(request) ? asReviewer : first).shift();
    return inTurn(reply ?? obey)(request);
  });
  write(agent.vars.HOME, inHome);
  const run = elves(dir, ['run', 'plan.md', '--local', '--host', host.name, ...flags], {
    vars: { ...agent.vars, CLAUDE_CODE_MAX_RETRIES: '0' },
  });
  onTestFinished(() => void run.child.kill());
  return { ...(await run), dir, home: agent.vars.HOME, requests: agent.requests, session: sessionIn(dir) };
}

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
      gate: 'test ! -e src/batch-1.js || sleep 100',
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
