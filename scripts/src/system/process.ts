// Child processes, given as a program and its arguments. None has a terminal, and each has a time limit.
import { spawn, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { MINUTE } from './clock';
import { errnoOf } from './errors';
import { killGroup, OWN_GROUP } from './platform';

/** Turns off whatever would wait for a person or phone home. */
export const NON_INTERACTIVE: Record<string, string> = {
  CI: 'true',
  PAGER: 'cat',
  GIT_PAGER: 'cat',
  GH_PAGER: 'cat',
  EDITOR: 'false',
  VISUAL: 'false',
  GIT_EDITOR: 'true',
  GIT_TERMINAL_PROMPT: '0',
  GCM_INTERACTIVE: 'never',
  SSH_ASKPASS_REQUIRE: 'never',
  GH_PROMPT_DISABLED: '1',
  GH_NO_UPDATE_NOTIFIER: '1',
  DEBIAN_FRONTEND: 'noninteractive',
  PIP_NO_INPUT: '1',
  COREPACK_ENABLE_DOWNLOAD_PROMPT: '0',
  npm_config_update_notifier: 'false',
  DO_NOT_TRACK: '1',
  NEXT_TELEMETRY_DISABLED: '1',
  NUXT_TELEMETRY_DISABLED: '1',
  ASTRO_TELEMETRY_DISABLED: '1',
  TURBO_TELEMETRY_DISABLED: '1',
  DOTNET_CLI_TELEMETRY_OPTOUT: '1',
  NG_CLI_ANALYTICS: 'false',
  HOMEBREW_NO_AUTO_UPDATE: '1',
};

export interface ProgramOptions {
  cwd: string;
  env?: NodeJS.ProcessEnv;
  input?: string | Buffer;
  timeoutMs?: number;
}

/** `code` is 127 for a program that is not installed, as in a shell. */
export interface ProgramResult {
  code: number;
  stdout: Buffer;
  stderr: string;
  timedOut: boolean;
}

/** Git sets these for its hooks. They would turn every git that a child runs, in any folder, on this repository. */
const OF_A_GIT_HOOK = /^GIT_(DIR|WORK_TREE|INDEX_FILE|COMMON_DIR|PREFIX)$/;

export const childEnv = (env?: NodeJS.ProcessEnv): NodeJS.ProcessEnv => ({
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !OF_A_GIT_HOOK.test(name))),
  ...NON_INTERACTIVE,
  ...env,
});

/**
 * Lends `start` a child's standard input. Node feeds input through a socket, which Codex's offline sandbox does not
 * let it shut, so that the child would wait for ever for the end. There the input is a file.
 */
function withInput<T>(input: string | Buffer, start: (stdin: number | 'pipe' | 'ignore') => T): T {
  if (input.length === 0) return start('ignore');
  if (!process.env.CODEX_SANDBOX_NETWORK_DISABLED) return start('pipe');
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'elves-'));
  fs.writeFileSync(path.join(folder, 'input'), input);
  const stdin = fs.openSync(path.join(folder, 'input'), 'r');
  try {
    return start(stdin);
  } finally {
    fs.closeSync(stdin);
    fs.rmSync(folder, { recursive: true });
  }
}

/** For quick programs that leave no children behind. */
export function runProgramSync(program: string, args: string[], options: ProgramOptions): ProgramResult {
  const { cwd, env, input = '', timeoutMs = 5 * MINUTE } = options;
  const settings = { cwd, env: childEnv(env), timeout: timeoutMs, maxBuffer: 1 << 30, ...OWN_GROUP };
  const { status, stdout, stderr, error, pid } = withInput(input, (stdin) =>
    spawnSync(program, args, { ...settings, stdio: [stdin, 'pipe', 'pipe'], ...(stdin === 'pipe' && { input }) }),
  );
  const timedOut = errnoOf(error) === 'ETIMEDOUT';
  if (timedOut) killGroup(pid);
  const code = status ?? (errnoOf(error) === 'ENOENT' ? 127 : 1);
  return { code, stdout: stdout ?? Buffer.alloc(0), stderr: stderr?.toString() || (error?.message ?? ''), timedOut };
}

/** For programs that use the network or run hooks: it does not wait for a child that keeps the pipes open. */
export function runProgram(program: string, args: string[], options: ProgramOptions): Promise<ProgramResult> {
  const { cwd, env, input = '', timeoutMs = MINUTE } = options;
  const child = withInput(input, (stdin) =>
    spawn(program, args, { cwd, env: childEnv(env), stdio: [stdin, 'pipe', 'pipe'], ...OWN_GROUP }),
  );
  const out: Buffer[] = [];
  const err: Buffer[] = [];
  let timedOut = false;
  let timer = setTimeout(() => {
    timedOut = true;
    killGroup(child.pid ?? 0);
  }, timeoutMs);
  child.stdout?.on('data', (chunk: Buffer) => out.push(chunk));
  child.stderr?.on('data', (chunk: Buffer) => err.push(chunk));
  child.stdin?.on('error', () => {}).end(input);
  return new Promise((resolve) => {
    const end = (code: number | null, failure = ''): void => {
      clearTimeout(timer);
      child.stdout?.destroy();
      child.stderr?.destroy();
      resolve({
        code: code ?? 1,
        stdout: Buffer.concat(out),
        stderr: Buffer.concat(err).toString() || failure,
        timedOut,
      });
    };
    child.on('error', (error) => end(errnoOf(error) === 'ENOENT' ? 127 : 1, error.message));
    child.on('close', (code) => end(code));
    child.on('exit', (code) => {
      clearTimeout(timer);
      timer = setTimeout(() => end(code), 500);
    });
  });
}
