import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { findActiveRun } from '../../scripts/src/guard/active-run';
import { commitAll, elves, exists, folder, git, read, repository, write } from '../helpers/repo';

const SESSION = '.elves-session.json';
const session = (more = {}) => ({
  format: 1,
  batches: [{ id: 1, state: 'stopped', branch: 'other' }],
  state: 'running',
  branch: 'feat/night',
  default_branch: 'trunk',
  guided: false,
  constitution: { path: 'docs/constitution.md' },
  ...more,
});

function night(more = {}) {
  const dir = repository({ 'src/a.js': '' });
  git(dir, 'branch', '-m', 'trunk');
  git(dir, 'checkout', '-qb', 'feat/night');
  commitAll(write(dir, { [SESSION]: session(more) }));
  return write(dir, { '.elves/.gitignore': '*\n', '.elves/last-good.json': session(more) });
}

const call = (cwd, tool_name, tool_input, vars = {}) =>
  elves(folder(), ['hook', 'pre-tool'], { input: { cwd, session_id: 's', tool_name, tool_input }, vars });
const shell = (cwd, command, vars = {}) => call(cwd, 'Bash', { command }, vars);
const codes = async (...calls) => (await Promise.all(calls)).map(({ code }) => code);

test('a denial gives the harm and a safe way on, and is recorded without secrets', async () => {
  const dir = night();
  const command = `git push -f https://me:hunter2hunter2@forge.invalid/r.git # ${'x'.repeat(999)}`;
  const { code, out, err } = await shell(path.join(dir, 'src'), command);
  expect([code, out]).toEqual([2, '']);
  expect(err).toMatch(/overwrites commits.*\n→ Merge/);
  const line = read(dir, '.elves/denials.jsonl');
  expect(JSON.parse(line)).toMatchObject({ kind: 'force-push', command: expect.stringContaining('[redacted]@forge') });
  expect(line.length).toBeLessThan(400);
});

test('with no run the guard allows everything and writes nothing', async () => {
  const dir = repository();
  const results = await Promise.all([shell(dir, 'git reset --hard'), call(dir, 'AskUserQuestion', {})]);
  expect(results.map(({ code, text }) => [code, text])).toEqual([
    [0, ''],
    [0, ''],
  ]);
  expect(exists(dir, '.elves')).toBe(false);
});

test.each([
  ['completed_gated_stop', 0],
  ['in_progress', 2],
])('with a session written by hand that is %s, the guard exits with %i', async (status, code) => {
  const dir = repository({ '.elves-session.json': { status, branch: 'feat/night', batches: [] } });
  expect((await shell(dir, 'git reset --hard')).code).toBe(code);
});

test.each(['', 'null', '[1', '{"tool_name":"Bash","tool_input":7,"cwd":3}'])(
  'the payload %j does nothing',
  async (input) => {
    expect(await elves(night(), ['hook', 'pre-tool'], { input })).toMatchObject({ code: 0, text: '' });
  },
);

const pretty = (value) => JSON.stringify(value, null, 2);

test.each([
  ['running', pretty(session()), true],
  ['paused', pretty(session({ state: 'paused' })), true],
  ['finishing', pretty(session({ state: 'finishing' })), true],
  ['stopped', pretty(session({ state: 'stopped' })), false],
  ['finished', pretty(session({ state: 'finished' })), false],
  ['on one line', JSON.stringify(session()), true],
  [
    'stopped, with a byte order mark and CRLF',
    `\ufeff${pretty(session({ state: 'stopped' })).replaceAll('\n', '\r\n')}`,
    false,
  ],
  ['empty', '', true],
  ['cut short after saying stopped', pretty(session({ state: 'stopped' })).slice(0, -20), true],
])('a session that is %s', (_name, text, active) => {
  const dir = write(folder(), { '.git/HEAD': '', [SESSION]: text });
  expect(findActiveRun(dir) !== undefined).toBe(active);
});

test('the run is still guarded after a checkout has taken the session file away', async () => {
  const dir = night();
  git(dir, 'checkout', '-q', 'trunk');
  expect(exists(dir, SESSION)).toBe(false);
  expect((await shell(dir, 'git push')).err).toContain('default branch');
});

test('an agent that has wandered out is held to its run', async () => {
  const dir = night();
  const away = folder();
  expect(
    await codes(
      shell(away, `cd "${dir}" && git reset --hard`),
      shell(away, 'rm -rf /opt/app', { CLAUDE_PROJECT_DIR: dir }),
      call(away, 'Write', { file_path: path.join(dir, SESSION) }),
      shell(away, 'rm -rf /opt/app'),
    ),
  ).toEqual([2, 2, 2, 0]);
});

test('edit tools cannot change the records, by any name, but can write drafts and code', async () => {
  const dir = night();
  fs.symlinkSync(path.join(dir, SESSION), path.join(dir, 'alias.json'));
  const patch = (line) => call(dir, 'apply_patch', { command: `*** Begin Patch\n${line}\n*** End Patch\n` });
  expect(
    await codes(
      call(dir, 'Edit', { file_path: 'alias.json' }),
      call(dir, 'Write', { file_path: path.join(dir, '.elves/receipts/test.json') }),
      patch('*** Update File: src/a.js\n*** Move to: docs/constitution.md'),
      call(dir, 'Write', { file_path: path.join(dir, '.elves/drafts/review.json') }),
      patch(`*** Add File: notes.md\n+*** Delete File: ${SESSION}`),
      call(dir, 'Read', { file_path: SESSION }),
      call(dir, 'Write', { file_path: 'src/a.js' }, { ELVES_ROLE: 'reviewer' }),
    ),
  ).toEqual([2, 2, 2, 0, 0, 0, 2]);
});

test("a lane is guarded by its home's run, and its denials are recorded there", async () => {
  const dir = night();
  const lane = `${dir}.lanes/2`;
  git(dir, 'worktree', 'add', '-q', '-b', 'lane', lane, 'trunk');
  write(lane, { '.elves/lane.json': { home: dir, branch: 'lane' } });
  expect(
    await codes(
      shell(lane, 'rm -rf dist && echo x > src/a.js'),
      call(dir, 'Write', { file_path: path.join(lane, 'src/a.js') }),
      shell(dir, `cd ${lane} && rm -rf dist`),
      shell(dir, `rm -rf ${lane}`),
      shell(dir, `echo x > ${lane}/.elves/gates/job.json`),
      shell(lane, `rm -rf ${dir}/src`),
      call(lane, 'Write', { file_path: path.join(dir, SESSION) }),
    ),
  ).toEqual([0, 0, 0, 2, 2, 2, 2]);
  expect(read(dir, '.elves/denials.jsonl').trim().split('\n')).toHaveLength(4);
});

test('questions are denied only when nobody is there, and other routes to harm are judged too', async () => {
  const dir = night();
  expect(
    await codes(
      call(dir, 'AskUserQuestion', {}),
      call(dir, 'request_user_input_async', {}),
      call(night({ guided: true }), 'AskUserQuestion', {}),
      call(dir, 'mcp__github__merge_pull_request', {}),
      call(dir, 'PowerShell', { command: 'Remove-Item -Recurse -Force .\\.git' }),
      call(dir, 'PowerShell', { command: 'Remove-Item -Recurse -Force .\\dist' }),
      call(dir, 'shell', { command: ['bash', '-lc', 'git clean -fd'] }),
    ),
  ).toEqual([2, 2, 0, 2, 2, 0, 2]);
});
