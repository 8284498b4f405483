import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { repositoryOnGitHub } from '../helpers/github-server';
import { planOf, sample } from '../helpers/night';
import { elves, exists, folder, git, repository, write } from '../helpers/repo';
import { HOSTS, scriptedHost } from './harness';
import { inTurn } from './model';
import { supervised } from './supervised';

const [CLAUDE, CODEX] = HOSTS;

test("in Codex's sandbox a gate that writes outside the project stops the start, until the folder is named", async () => {
  const gate = 'mkdir -p ~/.tool && touch ~/.tool/cache';
  const refused = await supervised(CODEX, { gate });
  expect([refused.code, refused.requests], refused.text).toEqual([1, []]);
  expect(refused.text).toMatch(
    /test passes here, and fails in the worker's sandbox: .*\.tool\/cache.*supervisor\.writable/s,
  );
  expect(git(refused.dir, 'for-each-ref', '--format=%(refname)', '--no-merged=main')).toBe('');
  expect(git(refused.dir, 'status', '--porcelain', '--branch')).toBe('## main...origin/main');

  const { code, text } = await supervised(CODEX, { gate, settings: { writable: ['~/.tool'] } });
  expect(code, text).toBe(0);
});

test("in Codex's sandbox a worker can use Go's cache, and nothing else in the home folder", async () => {
  const files = { 'go.mod': 'module numbers\n\ngo 1.18\n' };
  const first = [{ shell: 'touch "$(go env GOCACHE)/by-worker" ~/by-worker; elves stop --why Tried' }];
  const { home, text } = await supervised(CODEX, { files, first });
  expect(
    ['.cache/go-build/by-worker', 'by-worker'].map((file) => exists(home, file)),
    text,
  ).toEqual([true, false]);
});

test("a token that Codex's sandbox cannot fetch is handed to the worker, and stays out of its log", async () => {
  const { dir, hub } = await repositoryOnGitHub({ ...sample, 'plan.md': planOf('Double') });
  const vars = Object.fromEntries(Object.entries(hub.vars).filter(([name]) => !name.endsWith('TOKEN')));
  // Like a keychain, this gh answers only where it may write to the home folder.
  const bin = write(folder(), { gh: `#!/bin/sh\ntouch ~/.keychain-lock && echo ${hub.token}\n` });
  fs.chmodSync(path.join(bin, 'gh'), 0o755);
  const first = [{ shell: 'env | grep TOKEN; elves stop --why Tried' }];
  const { requests, text } = await supervised(CODEX, { dir, vars, bin, first, isLocal: false });
  expect(requests[0].text, text).not.toContain(hub.token);
  expect(requests[1].result).toContain(`TOKEN=${hub.token}`);
  const logs = path.join(dir, '.elves/transcripts');
  const kept =
    fs
      .readdirSync(logs)
      .map((name) => fs.readFileSync(path.join(logs, name), 'utf8'))
      .join('') + text;
  expect([kept.includes('TOKEN=****'), kept.includes(hub.token)]).toEqual([true, false]);
});

test.each(['bypassPermissions', 'auto', 'acceptEdits'])(
  "Claude Code and preflight agree on %s in a project's settings",
  async (defaultMode) => {
    const dir = repository({ ...sample, '.claude/settings.json': { permissions: { defaultMode } } });
    const { cli, vars } = await scriptedHost(CLAUDE, inTurn());
    const { out } = await cli(dir, ['-p', '--output-format', 'stream-json', '--verbose'], 'Hello');
    const isTaken = out.includes(`"permissionMode":"${defaultMode}"`);
    const { json } = await elves(dir, ['preflight', '--json'], { vars: { ...vars, CLAUDECODE: '1' } });
    const { message } = json.checks.find(({ id }) => id === 'permissions');
    expect([isTaken, message.includes('ignores')]).toEqual([
      defaultMode === 'acceptEdits',
      defaultMode !== 'acceptEdits',
    ]);
  },
);
