// Whether the host will stop in the night to ask permission. Its flags cannot be seen from here, only its settings.
import os from 'node:os';
import path from 'node:path';
import { parseData } from '../system/data';
import { readText } from '../system/text';
import { type Check, pass, warn } from './check';

/** A file that is missing or broken says nothing; `elves doctor` reports the broken ones. */
async function settingsIn<T>(files: string[], parse: (text: string, file: string) => unknown): Promise<T[]> {
  const results = await Promise.allSettled(files.map(async (file) => parse(readText(file), file)));
  return results.flatMap((result) => (result.status === 'fulfilled' && result.value ? (result.value as T) : []));
}

const ANY_COMMAND = /^Bash(?:\(:?\*\))?$/;

async function claudeCheck(root: string, home: string): Promise<Check> {
  const files = ['.claude/settings.local.json', '.claude/settings.json'].map((file) => path.join(root, file));
  type Settings = { permissions?: { defaultMode?: string; allow?: unknown } };
  const all = await settingsIn<Settings>([...files, path.join(home, 'settings.json')], parseData);
  const mode = all.find(({ permissions }) => permissions?.defaultMode)?.permissions?.defaultMode;
  const allowsShell = all
    .flatMap(({ permissions }) => permissions?.allow)
    .some((rule) => ANY_COMMAND.test(String(rule)));
  if (mode === 'bypassPermissions' || mode === 'auto' || (mode === 'acceptEdits' && allowsShell)) {
    return pass('permissions', `Claude Code is set not to prompt (${mode})`);
  }
  const fix =
    'Unless it was started so already: claude --permission-mode acceptEdits --allowedTools Bash; or use elves run';
  return warn('permissions', "Claude Code's settings let it stop and ask for permission", fix);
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
    return claudeCheck(root, env.CLAUDE_CONFIG_DIR ?? path.join(home, '.claude'));
  }
  return pass(
    'permissions',
    'Not run from Claude Code or Codex, so their prompts were not checked; elves run never prompts',
  );
}
