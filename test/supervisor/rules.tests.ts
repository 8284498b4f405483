import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { checkRunFlags } from '../../scripts/src/cli/run-flags';
import { cachesOf } from '../../scripts/src/hosts/caches';
import { resetOf } from '../../scripts/src/hosts/codex-headless';
import { commandOf, ordersOf } from '../../scripts/src/supervisor/agents';
import { answerIn } from '../../scripts/src/supervisor/answer';
import { findFaults, planIn } from '../../scripts/src/supervisor/draft';
import { panelOf } from '../../scripts/src/supervisor/panel';
import { blankTokens } from '../../scripts/src/supervisor/secrets';
import { newTranscript } from '../../scripts/src/supervisor/transcript';
import { holdUntil } from '../../scripts/src/supervisor/waits';
import { folder, repository } from '../helpers/repo';

const linesOf = (...events) => events.map((event) => `${JSON.stringify(event)}\n`).join('');

function hear(...events) {
  const transcript = newTranscript();
  // In pieces that ignore the line ends, as a growing file is read.
  for (const piece of linesOf(...events).match(/.{1,17}/gs)) transcript.add(piece);
  return transcript.heard();
}

describe('what Claude Code reports', () => {
  const failing = (error, status, reason = 'api_error') => [
    { type: 'assistant', error, message: { content: [] } },
    { type: 'result', subtype: 'success', is_error: true, api_error_status: status, terminal_reason: reason },
  ];
  const says = (id, text) => ({
    type: 'assistant',
    message: { id, content: [{ text }], usage: { input_tokens: 10, cache_read_input_tokens: 90, output_tokens: 5 } },
  });
  const retry = { type: 'system', subtype: 'api_retry', error: 'unknown', error_status: null };

  test.each([
    ['credentials', failing('authentication_failed', 401)],
    ['credit', failing('billing_error', 400)],
    ['limit', failing('rate_limit', 429)],
    ['overload', failing('server_error', 529)],
    ['overload', failing('server_error', null)],
    ['overload', [retry]],
    ['overflow', failing('invalid_request', 400, 'prompt_too_long')],
    ['budget', failing(undefined, null, 'budget_exhausted')],
    ['overload', failing('overloaded', null)],
    ['credentials', failing('oauth_org_not_allowed', null)],
    ['credit', failing('account_on_hold', 400)],
    ['model', failing('model_not_found', 404)],
    ['other', failing('invalid_request', 400)],
    [undefined, [retry, says('a', 'I have hit your usage limit: 401, 429')]],
    [undefined, [...failing('server_error', 500), { type: 'result', is_error: false }]],
  ])('case %# is %s', (kind, events) => {
    expect(hear(...events).failure?.kind).toBe(kind);
  });

  test('a limit lifts when the rejection says, and a mere warning names no time', () => {
    const limit = (status) => ({ type: 'rate_limit_event', rate_limit_info: { status, resetsAt: 1_900_000_000 } });
    expect(hear(limit('rejected'), ...failing('rate_limit', 429)).failure.resetsAt).toBe(1_900_000_000_000);
    expect(hear(limit('allowed_warning'), ...failing('rate_limit', 429)).failure.resetsAt).toBeUndefined();
  });

  test("a subagent's words are not the agent's answer", () => {
    const heard = hear(says('a', 'Mine'), { ...says('b', 'Theirs'), parent_tool_use_id: 'toolu_1' });
    expect(heard).toMatchObject({ message: 'Mine', usage: { output_tokens: 10 } });
  });

  test("each request is counted once, until the result gives every model's total", () => {
    const stream = [says('a', 'One'), says('a', 'Two'), says('b', 'Three')];
    expect(hear(...stream)).toMatchObject({ message: 'Three', usage: { input_tokens: 200, output_tokens: 10 } });
    const modelUsage = { big: { inputTokens: 300, outputTokens: 20 }, small: { cacheReadInputTokens: 7 } };
    const { usage } = hear(...stream, { type: 'result', total_cost_usd: 0.25, modelUsage });
    expect(usage).toEqual({ cost_usd: 0.25, input_tokens: 307, output_tokens: 20 });
  });
});

describe('what Codex reports', () => {
  test.each([
    ['unexpected status 401 Unauthorized: Incorrect API key', 'credentials'],
    ['exceeded retry limit, last status: 429 Too Many Requests', 'limit'],
    ['You’ve hit your usage limit. Purchase more credits or try again at 3:07 AM.', 'limit'],
    ['Quota exceeded. Check your plan and billing details.', 'credit'],
    ['You hit your spend cap set by the owner of your workspace.', 'credit'],
    ['Your access token could not be refreshed.', 'credentials'],
    ['unexpected status 404 Not Found: The model `gpt-0` does not exist', 'model'],
    ['We’re currently experiencing high demand', 'overload'],
    ['Selected model is at capacity.', 'overload'],
    ["Codex ran out of room in the model's context window.", 'overflow'],
    ['Something new, at http://127.0.0.1:4291', 'other'],
  ])('"%s" is %s', (message, kind) => {
    expect(hear({ type: 'turn.failed', error: { message } }).failure.kind).toBe(kind);
  });

  test('reconnecting is no sign of life, and is forgotten once the turn goes on', () => {
    const transcript = newTranscript();
    expect(transcript.add(linesOf({ type: 'error', message: 'Reconnecting... waiting for network' }))).toBe(false);
    expect(transcript.heard().failure.kind).toBe('overload');
    const rest = [
      { type: 'item.completed', item: { type: 'agent_message', text: 'Done' } },
      { type: 'turn.completed', usage: { input_tokens: 200, output_tokens: 20 } },
    ];
    expect(transcript.add(linesOf(...rest))).toBe(true);
    expect(transcript.heard()).toEqual({ message: 'Done', usage: { input_tokens: 200, output_tokens: 20 } });
  });

  test.each([
    ['try again at 3:07 AM.', new Date(2030, 0, 5, 3, 8)],
    ['Try again at 12:59 PM.', new Date(2030, 0, 5, 13, 0)],
    ['try again at Jan 7th, 2030 12:15 AM.', new Date(2030, 0, 7, 0, 16)],
    ['try again in 1 day 2 hours 5 minutes.', new Date(2030, 0, 6, 3, 6)],
    ['try again later.', undefined],
  ])('"%s" lifts at the end of that minute', (message, time) => {
    expect(resetOf(message, new Date(2030, 0, 5, 1, 0))).toBe(time?.getTime());
  });
});

test('waits double up to a quarter of an hour, unless a time to come is named', () => {
  expect([1, 2, 3, 20].map((streak) => holdUntil({}, streak, 30_000, 0))).toEqual([30_000, 60_000, 120_000, 900_000]);
  expect(holdUntil({ resetsAt: 7_200_000 }, 1, 30_000, 0)).toBe(7_201_000);
  expect(holdUntil({ resetsAt: 5 }, 1, 30_000, 10)).toBe(30_010);
});

test.each([
  ['{"criteria": [{"id": "A"}]}', { criteria: [{ id: 'A' }] }],
  [
    'See {this}:\n```json\n{"findings": [{"s": "a \\" }"}], "criteria": []}\n```\nBye',
    { findings: [{ s: 'a " }' }], criteria: [] },
  ],
  ['{"criteria": [1]} No, rather: {"criteria": [2]}', { criteria: [2] }],
  ['The "criteria" are met.', undefined],
  ['{"criteria": [', undefined],
])('the answer in %j is found', (text, answer) => {
  expect(answerIn(text, 'criteria')).toEqual(answer);
});

test.each([
  ['claude', '--dangerously-skip-permissions'],
  ['codex', 'danger-full-access'],
])('%s is unrestricted only when asked, and never as a reviewer', (host, flag) => {
  const launch = { skill: '/skill', writable: ['/app/.git'], extraTools: [] };
  const isOff = (role, unrestricted) => commandOf({ host }, { ...launch, role, unrestricted }).includes(flag);
  expect([isOff('worker', false), isOff('worker', true), isOff('reviewer', true)]).toEqual([false, true, false]);
});

test('the panel fits a small terminal, and keeps the batch at work in view with its step, the time and the spend', () => {
  const batches = Array.from({ length: 200 }, (_, i) => ({
    id: i + 1,
    name: `Part\x1b[2J ${i + 1}`,
    status: i < 99 ? 'complete' : 'pending',
    phases: [],
    spend: i < 99 ? { cost_usd: 0.5, input_tokens: 1000, output_tokens: 0 } : undefined,
  }));
  const session = { title: 'Numbers', deadline: new Date(7_200_000).toISOString(), batches };
  const activities = [{ batch: 100, step: 'review', agent: 'Codex', since: 0 }];
  const lines = panelOf({ session, activities, running: [], now: 0, rows: 12, columns: 80 }, (_colour, text) => text);
  expect(lines.length).toBeLessThan(12);
  expect(lines[1]).toContain('99 of 200 complete · 2h 00m left · $49.50, 99K tokens');
  expect(lines).toContainEqual(expect.stringMatching(/100 Part.* review · Codex/));
  expect(lines.join('')).not.toContain('\x1b');
});

test('flags outweigh settings, and another host does not inherit the model', () => {
  const settings = { host: 'claude', model: 'large', silence_seconds: 900 };
  expect(ordersOf(settings, { host: 'claude', silence_seconds: undefined })).toEqual(settings);
  expect(ordersOf(settings, { host: 'codex', silence_seconds: 5 })).toEqual({ host: 'codex', silence_seconds: 5 });
});

test.each([
  [['go.mod'], 'linux', {}, ['/me/.cache/go-build', '/me/go/pkg']],
  [['go.mod'], 'darwin', { GOPATH: '/a:/b' }, ['/me/Library/Caches/go-build', '/a/pkg']],
  [['go.mod'], 'linux', { GOCACHE: 'off', GOMODCACHE: '/mod' }, ['/mod']],
  [['Cargo.toml'], 'linux', { CARGO_HOME: '/cargo' }, ['/cargo/registry', '/cargo/git']],
  [['package.json'], 'darwin', {}, ['/me/.npm', '/me/.cache/node/corepack']],
  [['README.md'], 'linux', {}, []],
])('a project with %j on %s and %j gets its caches and no more', (names, platform, env, caches) => {
  expect(cachesOf(new Set(names), { env, platform, home: '/me' })).toEqual(caches);
});

test('a token is blanked wherever it falls in a long log, and nothing else changes', () => {
  const [file, token] = [path.join(folder(), 'log'), 'made-up-token-1234'];
  const text = `${token}${'.'.repeat(4 * 1024 * 1024 - 25)}${token}é${token}`;
  fs.writeFileSync(file, text);
  blankTokens(file, [token]);
  expect(fs.readFileSync(file, 'utf8') === text.replaceAll(token, '*'.repeat(token.length))).toBe(true);
});

test.each([
  ['Here it is.\n\n# Tips\n\n- [ ] Add', '# Tips\n\n- [ ] Add\n'],
  ['Here:\n````markdown\n# Tips\n```sh\nnpm test\n```\n````\nGood luck', '# Tips\n```sh\nnpm test\n```\n'],
  ['---\nid: tips\n---\n\n# Tips\x1b', '---\nid: tips\n---\n\n# Tips\n'],
  ['I could not.', undefined],
])('the plan in %j is found', (message, plan) => {
  expect(planIn(message)).toBe(plan);
});

test.each([
  [{ goal: 'Tips', issue: 4 }, [], 'do not go together'],
  [{ goal: 'Add' }, ['tips'], 'one word too many'],
  [{ issue: 1.5 }, [], "an issue's number"],
  [{ yes: true }, ['plan.md'], '--yes needs'],
  [{ drop: '2' }, [], '--drop needs --revise'],
  [{ batch: '2' }, [], 'go together'],
  [{ branch: 'x' }, ['a.md', 'b.md'], 'one plan at a time'],
  [{ revise: true, worktree: true }, [], 'do not go together'],
])('run %j %j is refused', (flags, words, message) => {
  expect(() => checkRunFlags(flags, words)).toThrow(message);
});

test("a command in an agent's plan is run only if the guard would let the agent run it", async () => {
  const root = repository();
  const faultsWith = (check) =>
    findFaults(root, `# Tips\n\n## Batch 1: Tips\n\n- [ ] Add tips\n\n**Verify:** \`${check}\`\n`, 'main');
  expect(await faultsWith('npm test')).toEqual([]);
  expect(await faultsWith('sh -c "git reset --hard"')).toEqual([expect.stringContaining('cannot be a check')]);
});
