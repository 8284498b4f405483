import path from 'node:path';
import { expect, test } from 'vitest';
import { describeChecks, fail, pass, tallyChecks } from '../../scripts/src/preflight/check';
import { githubCheck } from '../../scripts/src/preflight/github';
import { ignoreCheck } from '../../scripts/src/preflight/ignores';
import { permissionCheck } from '../../scripts/src/preflight/permissions';
import { powerChecks } from '../../scripts/src/preflight/power';
import { distanceCheck, pushCheck } from '../../scripts/src/preflight/remote';
import { operationCheck, signingCheck, treeCheck, writableCheck } from '../../scripts/src/preflight/repository';
import { nonInteractiveCheck, terminalCheck } from '../../scripts/src/preflight/surroundings';
import { linuxPower, macPower, windowsPower } from '../../scripts/src/system/platform/power';
import { rateLimit, repositoryOnGitHub } from '../helpers/github-server';
import { serve } from '../helpers/http';
import { commitAll, folder, git, read, repository, write } from '../helpers/repo';

test('problems come last, each with its remedy', () => {
  expect(describeChecks([fail('a', 'Broken', 'Fix it'), pass('b', 'Fine')])).toBe('  ✓ Fine\n  ✗ Broken\n    → Fix it');
});

test.each([
  [{ 'plan.md': 'edited', '.claude/skills/elves/SKILL.md': 'new' }, 'pass'],
  [{ 'notes.txt': 'new' }, 'warn'],
  [{ 'app.js': 'edited' }, 'fail'],
  [{ 'app.js': null }, 'fail'],
])('a tree with %j is a %s', (changes, status) => {
  const dir = write(repository({ 'plan.md': 'old', 'app.js': 'old' }), changes);
  expect(treeCheck(dir, ['plan.md']).status).toBe(status);
});

test('an unfinished merge fails, with both ways out', () => {
  const dir = repository();
  git(dir, 'switch', '-qc', 'side');
  commitAll(dir);
  git(dir, 'switch', '-q', 'main');
  expect(operationCheck(dir).status).toBe('pass');
  git(dir, 'merge', '--no-ff', '--no-commit', 'side');
  expect(operationCheck(dir)).toMatchObject({ status: 'fail', fix: expect.stringContaining('git merge --abort') });
});

test('signing that cannot go through unattended fails, and a locked index warns', async () => {
  const dir = write(repository(), { '.git/index.lock': '' });
  git(dir, 'config', 'commit.gpgSign', 'true');
  git(dir, 'config', 'gpg.program', 'false');
  expect([(await signingCheck(dir)).status, writableCheck(dir).status]).toEqual(['fail', 'warn']);
});

test('push access is tried for real and leaves nothing behind; the distance is fetched', async () => {
  const dir = repository({}, { remote: true });
  commitAll(dir);
  git(dir, 'push', '-q');
  git(dir, 'switch', '-qc', 'work', 'HEAD~');
  git(dir, 'update-ref', 'refs/remotes/origin/main', 'HEAD');
  expect((await pushCheck(dir, 'origin', false)).status).toBe('pass');
  expect(git(path.join(dir, '../origin.git'), 'branch')).toBe('* main');
  expect(await distanceCheck(dir, 'origin', 'main')).toMatchObject([{ message: '1 commit behind origin/main' }]);
});

test('a remote that refuses fails and names --local, without showing the credentials in its address', async () => {
  const dir = repository();
  const { url } = await serve(() => ({ status: 403 }));
  git(dir, 'remote', 'add', 'origin', `${url.replace('//', '//me:hunter2@')}/acme/app.git`);
  const check = await pushCheck(dir, 'origin', false);
  expect(check).toMatchObject({ status: 'fail', fix: expect.stringContaining('--local') });
  expect(JSON.stringify(check)).not.toContain('hunter2');
  expect((await pushCheck(dir, 'origin', true)).status).toBe('warn');
});

test.each([
  ['a good token', 'pass', () => {}],
  ['a wrong token', 'fail', (hub) => Object.assign(hub, { token: 'another' })],
  ['a token that only reads', 'fail', (hub) => hub.addRepository('acme/app', { viewerPermission: 'READ' })],
  ['a rate limit', 'warn', (hub) => hub.faults.push(rateLimit(600))],
])('on GitHub, %s is a %s', async (_case, status, arrange) => {
  const { dir, hub } = await repositoryOnGitHub();
  arrange(hub);
  const check = await githubCheck(dir, hub.vars);
  expect([check.status, check.fix.includes('--local')]).toEqual([status, status === 'fail']);
});

test("--fix adds the missing ignore rules once, in the file's own line ends, and spares tracked folders", () => {
  const dir = repository({ '.gitignore': 'dist\r\ntest-results', 'playwright.config.ts': '', 'coverage/a.js': '' });
  write(dir, { '.playwright-mcp/shot.png': '', '.venv/.gitignore': '*' });
  expect(ignoreCheck(dir, false)).toMatchObject({ status: 'warn', fix: 'elves preflight --fix' });
  ignoreCheck(dir, true);
  expect(ignoreCheck(dir, true).status).toBe('pass');
  expect(read(dir, '.gitignore')).toBe('dist\r\ntest-results\r\nplaywright-report/\r\n.playwright-mcp/\r\n');
});

const standby = (mains) => `Maximum: 0xffffffff\nWechselstrom: ${mains}\nGleichstrom: 0x00000384\n`;
const HELD = ' sleep 1 (sleep prevented by caffeinate)';
const assertion = (owner, seconds?) =>
  `   pid 41(${owner}): [0x0000001200018001] 00:00:10 PreventUserIdleSystemSleep named: "a tool"\n\tDetails: some\n${
    seconds ? `\tTimeout will fire in ${seconds} secs Action=TimeoutActionRelease\n` : ''
  }`;
const INHIBITOR = 'sleep 1000 me 42 systemd-inhibit sleep:idle sleep infinity block\n';

test.each([
  [macPower(' displaysleep 0\n sleep 1 (sleep prevented by powerd)', "Now drawing from 'Battery Power'"), true, true],
  [macPower(HELD, "Now drawing from 'AC Power'", assertion('caffeinate')), false, false],
  [macPower(HELD, '', assertion('caffeinate', 290)), true, undefined],
  [macPower(HELD, '', assertion('caffeinate', 290) + assertion('coreaudiod')), true, undefined],
  [macPower(HELD, '', assertion('caffeinate') + assertion('caffeinate', 290)), false, undefined],
  [macPower(HELD, '', assertion('caffeinate', 60_000)), false, undefined],
  [macPower(' disksleep 10\n sleep 0', ''), false, undefined],
  [macPower('', ''), undefined, undefined],
  [windowsPower(standby('0x00000708'), '1\r\n'), true, true],
  [windowsPower(standby('0x00000000'), '2\r\n'), false, false],
  [
    linuxPower('UPower 0 root 9 upowerd sleep Pause polling delay\n', ['POWER_SUPPLY_STATUS=Discharging'], true),
    true,
    true,
  ],
  [linuxPower(INHIBITOR, ['POWER_SUPPLY_SCOPE=Device\nPOWER_SUPPLY_STATUS=Discharging'], true), false, false],
  [linuxPower('', [], false), false, false],
])('power reading %# sleeps and runs on battery as its system says', (power, sleeps, onBattery) => {
  expect(power).toEqual({ sleeps, onBattery });
});

test('sleep and battery are skipped in the cloud', async () => {
  const checks = await powerChecks(folder(), { CODESPACES: 'true', XDG_CURRENT_DESKTOP: 'GNOME' });
  expect(checks).toMatchObject([{ status: 'pass', unchecked: true }]);
  expect(describeChecks(checks)).not.toContain('✓');
  expect(tallyChecks([...checks, pass('git', 'Git is there')])).toBe('1 passed, 1 not checked, 0 warnings, 0 failures');
});

test.each([
  [terminalCheck, { SSH_CONNECTION: 'yes' }, 'warn'],
  [terminalCheck, { SSH_CONNECTION: 'yes', TMUX: 'yes' }, 'pass'],
  [nonInteractiveCheck, { EDITOR: '/usr/bin/vim' }, 'warn'],
  [nonInteractiveCheck, { EDITOR: 'vim', GIT_EDITOR: 'true' }, 'pass'],
])('%o with %o is a %s', (check, env, status) => expect(check(env).status).toBe(status));

const claude = (permissions) => ({ '.claude/settings.json': { permissions } });

test.each([
  ['CLAUDECODE', {}, 'warn'],
  ['CLAUDECODE', { '.claude/settings.json': '{ broken: [' }, 'warn'],
  ['CLAUDECODE', claude({ defaultMode: 'acceptEdits', allow: ['Bash(npm test:*)'] }), 'warn'],
  ['CLAUDECODE', claude({ defaultMode: 'acceptEdits', allow: ['Bash'] }), 'warn'],
  ['CLAUDECODE', claude({ defaultMode: 'bypassPermissions' }), 'pass'],
  ['CODEX_THREAD_ID', { '.codex/config.toml': 'approval_policy = "on-request"' }, 'warn'],
  ['CODEX_THREAD_ID', { '.codex/config.toml': 'approval_policy = "never"' }, 'pass'],
])('under %s, the settings %j are a %s', async (host, files, status) => {
  expect((await permissionCheck(folder(), { [host]: '1', HOME: write(folder(), files) })).status).toBe(status);
});

test.each(['bypassPermissions', 'auto'])("%s in a project's own settings is not believed", async (defaultMode) => {
  const project = write(folder(), claude({ defaultMode }));
  expect(await permissionCheck(project, { CLAUDECODE: '1', HOME: folder() })).toMatchObject({
    status: 'warn',
    message: expect.stringContaining('ignores'),
  });
});
