// Whether the host will stop in the night to ask permission. Its flags cannot be seen from here, only its settings.
import os from 'node:os';
import path from 'node:path';
import { parseData } from '../system/data';
import { readText } from '../system/text';
import { type Check, pass, unchecked, warn } from './check';

/** A file that is missing or broken says nothing; `elves doctor` reports the broken ones. */
async function settingsIn<T>(files: string[], parse: (text: string, file: string) => unknown): Promise<T[]> {
  const results = await Promise.allSettled(files.map(async (file) => parse(readText(file), file)));
  return results.flatMap((result) => (result.status === 'fulfilled' && result.value ? (result.value as T) : []));
}

const ANY_COMMAND = /^Bash(?:\(:?\*\))?$/;

/** Claude Code does not let a project's own settings choose these. */
const UNASKING_MODES = ['bypassPermissions', 'auto'];
const POLICY = `${process.platform === 'darwin' ? '/Library/Application Support/ClaudeCode' : '/etc/claude-code'}/managed-settings.json`;
const CLAUDE_FIX = 'Use elves run, which never prompts. Or start it so: claude --permission-mode auto';

const projectFiles = (root: string): string[] =>
  ['settings.local.json', 'settings.json'].map((name) => path.join(root, '.claude', name));
const claudeHome = (env: NodeJS.ProcessEnv): string =>
  env.CLAUDE_CONFIG_DIR ?? path.join(env.HOME ?? os.homedir(), '.claude');

async function claudeCheck(root: string, home: string): Promise<Check> {
  type Settings = { permissions?: { defaultMode?: string; allow?: unknown } };
  const read = async (...files: string[]): Promise<NonNullable<Settings['permissions']>[]> =>
    (await settingsIn<Settings>(files, parseData)).flatMap(({ permissions }) => permissions ?? []);
  const project = await read(...projectFiles(root));
  const all = [...(await read(POLICY)), ...project, ...(await read(path.join(home, 'settings.json')))];
  const chosen = all.find(({ defaultMode }) => defaultMode);
  const mode = chosen?.defaultMode ?? '';
  if (chosen && UNASKING_MODES.includes(mode))
    return project.includes(chosen)
      ? warn('permissions', `Claude Code ignores ${mode} in a project's settings, so it may stop and ask`, CLAUDE_FIX)
      : pass('permissions', `Claude Code is set not to prompt (${mode})`);
  const allowsShell = all.flatMap(({ allow }) => allow).some((rule) => ANY_COMMAND.test(String(rule)));
  const message =
    mode === 'acceptEdits' && allowsShell
      ? 'Under acceptEdits, Claude Code still asks before it edits a protected file, such as .npmrc or one in .husky'
      : "Claude Code's settings let it stop and ask for permission";
  return warn('permissions', message, CLAUDE_FIX);
}

/** Its sandbox is off unless the person turns it on, and cannot be entered without a model. */
export async function claudeSandboxCheck(root: string, env = process.env): Promise<Check[]> {
  const files = [POLICY, ...projectFiles(root), path.join(claudeHome(env), 'settings.json')];
  const all = await settingsIn<{ sandbox?: { enabled?: boolean } }>(files, parseData);
  if (!all.find(({ sandbox }) => sandbox?.enabled !== undefined)?.sandbox?.enabled) return [];
  const fix = 'In Claude Code, ask once for: elves gates run --fresh && elves preflight';
  return [warn('sandbox', "Claude Code's sandbox is on, and the gates and a commit were not tried in it", fix)];
}

async function codexCheck(root: string, home: string): Promise<Check> {
  const { parse } = await import('smol-toml');
  const files = [path.join(root, '.codex/config.toml'), path.join(home, 'config.toml')];
  const all = await settingsIn<{ approval_policy?: unknown }>(files, (text) => parse(text));
  if (all.find((settings) => settings.approval_policy)?.approval_policy === 'never') {
    return pass('permissions', 'Codex is set not to ask for approval');
  }
  const fix = 'Unless it was started so already, set approval_policy = "never" in config.toml; or use elves run';
  return warn('permissions', "Codex's settings let it stop and ask for approval", fix);
}

export async function permissionCheck(root: string, env = process.env): Promise<Check> {
  const home = env.HOME ?? os.homedir();
  if (env.CODEX_SESSION_ID || env.CODEX_THREAD_ID) return codexCheck(root, env.CODEX_HOME ?? path.join(home, '.codex'));
  if (env.CLAUDE_CODE_SESSION_ID || env.CLAUDECODE) {
    return claudeCheck(root, claudeHome(env));
  }
  return unchecked(
    'permissions',
    'Not run from Claude Code or Codex, so their prompts were not checked; elves run never prompts',
  );
}
