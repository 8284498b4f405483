import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { elves, env, exists, folder, git, ok, project, read, repository, write } from '../helpers/repo';
import { builtCopy } from './copy';

const SKILL = '.claude/skills/elves';
const LOCAL = '.claude/settings.local.json';

function filesIn(dir) {
  const names = fs
    .readdirSync(dir, { recursive: true, encoding: 'utf8' })
    .filter((name) => !/^\.git\/(?!info)/.test(name));
  return Object.fromEntries(
    names.map((name) => [name, fs.statSync(path.join(dir, name)).isFile() ? read(dir, name) : '']),
  );
}

/** Calls a hook as a host does: its command line, through a shell. */
function fire(dir, settings, command, session_id = 's1') {
  const hook = JSON.parse(read(dir, settings)).hooks.PreToolUse.at(-1).hooks[0].command;
  const input = JSON.stringify({ cwd: dir, session_id, tool_name: 'Bash', tool_input: { command } });
  return spawnSync(hook, { shell: true, env, input }).status;
}

const problems = async (dir, vars = {}, args = ['doctor']) => {
  const { code, json } = await elves(dir, [...args, '--json'], { vars });
  return [code, ...json.checks.filter(({ status }) => status !== 'pass').map(({ id, message }) => `${id}: ${message}`)];
};

test('a project install works from an awkward path, is idempotent, and is undone to the byte', async () => {
  const dir = path.join(folder(), "it's my $app");
  fs.renameSync(repository({ 'AGENTS.md': '# Rules\r\n\r\nBe kind.' }), dir);
  write(dir, { [LOCAL]: '{"permissions":{"allow":["Bash(ls)"]}}' });
  const before = filesIn(dir);
  await ok(dir, ['install']);
  expect((await elves(dir, ['install', '--host', 'codex'])).out).toContain('/hooks');
  expect(git(dir, 'status', '--porcelain')).toBe('M AGENTS.md');
  expect(read(dir, 'AGENTS.md')).toMatch(
    /^# Rules\r\n\r\nBe kind\.\r\n\r\n<!-- elves:begin.*\.agents\/skills\/elves\/SKILL\.md/s,
  );
  const installed = filesIn(dir);
  expect(Object.keys(installed).filter((name) => /node_modules|\.ts$|\/test\//.test(name))).toEqual([]);
  expect((await ok(dir, ['install', '--host', 'codex'])).changed).toEqual([]);
  expect(filesIn(dir)).toEqual(installed);

  write(dir, { '.elves-session.json': { state: 'running' } });
  expect([fire(dir, LOCAL, 'git clean -fd'), fire(dir, '.codex/hooks.json', 'git clean -fd')]).toEqual([2, 2]);
  for (const name of ['.elves', '.elves-session.json']) fs.rmSync(path.join(dir, name), { recursive: true });
  await ok(dir, ['uninstall'], { bin: path.join(dir, SKILL, 'scripts/elves') });
  expect(filesIn(dir)).toEqual(before);
});

test("the project's own Prettier and Biome still pass, and a lint that may not is named", async () => {
  const dir = repository({ 'package.json': '{\n\t"name": "app"\n}\n', '.prettierrc': '{ "useTabs": true }\n' });
  await ok(dir, ['install', '--host', 'codex']);
  const tool = (name, ...args) =>
    spawnSync(path.join(project, 'node_modules/.bin', name), args, { cwd: dir, env, encoding: 'utf8' });
  expect(tool('prettier', '--check', '.')).toMatchObject({ status: 0 });
  write(dir, { 'biome.json': '{}\n' });
  expect(tool('biome', 'check', '.')).toMatchObject({ status: 0 });
  write(dir, { 'eslint.config.js': 'export default [];' });
  expect((await problems(dir)).join()).toContain('project-tools: ESLint 9');
});

test('an upgrade keeps settings and edits, replaces the rest and drops what is gone', async () => {
  const { dir: source, bin } = builtCopy();
  const dir = repository();
  const skill = path.join(dir, SKILL);
  write(source, { 'references/a.md': 'one', 'references/b.md': 'one', 'references/gone.md': 'one' });
  await ok(dir, ['install'], { bin });
  write(skill, { 'config.json': '{}', 'references/a.md': 'mine' });
  write(source, { 'references/a.md': 'two', 'references/b.md': 'two', 'references/gone.md': null });
  for (const _twice of [1, 2]) expect((await ok(dir, ['install'], { bin })).kept).toEqual(['references/a.md']);
  expect(['a.md', 'a.md.new', 'b.md'].map((name) => read(skill, `references/${name}`))).toEqual(['mine', 'two', 'two']);
  expect(exists(skill, 'references/gone.md')).toBe(false);
  write(skill, { 'SKILL.md': 'mine' });
  await ok(dir, ['uninstall']);
  expect(filesIn(skill)).toEqual({
    'SKILL.edited.md': 'mine',
    'config.json': '{}',
    references: '',
    'references/a.md': 'mine',
  });
});

test.each([
  ['settings that are not JSON', { [LOCAL]: '{ "model": ' }, 'left alone'],
  ["someone else's skill of the same name", { [`${SKILL}/SKILL.md`]: 'other' }, 'did not put there'],
])('%s stop the install before it changes anything', async (_name, files, message) => {
  const dir = write(repository(), files);
  const before = filesIn(dir);
  expect(await elves(dir, ['install'])).toMatchObject({ code: 2, err: expect.stringContaining(message) });
  expect(filesIn(dir)).toEqual(before);
});

test('a clone that is already in place only gains hooks, and is never deleted', async () => {
  const dir = repository();
  const clone = builtCopy(path.join(dir, SKILL));
  git(clone.dir, 'init', '-q');
  expect(await ok(clone.dir, ['install'], clone)).toMatchObject({ files: false, skill: clone.dir });
  expect(git(dir, 'status', '--porcelain')).toBe('');
  expect(read(dir, LOCAL)).toContain(clone.bin);
  await ok(dir, ['uninstall'], clone);
  expect([exists(dir, LOCAL), exists(clone.dir, 'scripts/elves')]).toEqual([false, true]);
});

test("a global install follows each host's folder, and doctor sees it shadow the project's", async () => {
  const HOME = folder();
  const vars = { HOME, CLAUDE_CONFIG_DIR: path.join(HOME, 'config') };
  const dir = repository();
  await ok(dir, ['install'], { vars });
  for (const host of ['claude', 'codex']) await ok(folder(), ['install', '--global', '--host', host], { vars });
  const places = [
    'config/settings.json',
    'config/skills/elves/SKILL.md',
    '.codex/hooks.json',
    '.codex/AGENTS.md',
    '.agents/skills/elves/SKILL.md',
  ];
  expect(places.filter((name) => !exists(HOME, name))).toEqual([]);
  expect((await problems(dir, vars)).join('\n')).toMatch(/shadowed: .*\n.*not been seen to fire\n.*not trusted/);
  await ok(dir, ['uninstall', '--global'], { vars });
  expect(places.filter((name) => exists(HOME, name))).toEqual([]);
});

test('doctor passes only when the hook fired in this session, and names what disables it', async () => {
  const dir = repository();
  const inside = { CLAUDE_CODE_SESSION_ID: 's1' };
  await ok(dir, ['install']);
  fire(dir, LOCAL, `node ${SKILL}/scripts/elves doctor`, 'another');
  expect(await problems(dir, inside)).toEqual([1, expect.stringContaining('did not fire')]);
  fire(dir, LOCAL, `node ${SKILL}/scripts/elves doctor`);
  expect(await problems(dir, inside)).toEqual([0]);

  const flat = { type: 'command', command: 'echo "$TOOL_INPUT" | grep -q reset && exit 1' };
  write(dir, { '.claude/settings.json': { disableAllHooks: true, hooks: { PreToolUse: [flat] } } });
  fs.rmSync(path.join(dir, SKILL), { recursive: true });
  expect((await problems(dir)).join('\n')).toMatch(/^1\nbroken-hook: .*\nhooks-disabled: .*\nhooks: .*missing/);
});
