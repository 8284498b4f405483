// The one way to run shell source that a person or a plan configured.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { SECOND } from './clock';
import { killGroup, OWN_GROUP } from './platform';
import { childEnv } from './process';

export interface ShellOptions {
  cwd: string;
  env?: NodeJS.ProcessEnv;
  timeoutMs: number;
  /** A file for its standard input, which is otherwise closed. */
  input?: string;
  /** The file that both output streams are added to. */
  log: string;
  /** Ends the command early, as its time limit would. */
  signal?: AbortSignal;
  /** Receives the id of the command's process group. */
  onStart?: (pid: number) => void;
}

export interface ShellResult {
  code: number;
  timedOut: boolean;
}

const GRACE_MS = 2 * SECOND;
const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** People write `source` and `[[`, so bash is used where it exists. */
export const findShell = (): string => ['/bin/bash', '/usr/bin/bash'].find((file) => fs.existsSync(file)) ?? 'sh';

/** Runs `command` with no terminal. Whatever it leaves in its process group ends with it. */
export async function runShell(command: string, options: ShellOptions): Promise<ShellResult> {
  const { cwd, env, timeoutMs, log, signal, onStart } = options;
  const { $ } = await import('zx/core');
  fs.mkdirSync(path.dirname(log), { recursive: true });
  // A file, unlike a pipe, needs no memory here, and no child can keep us waiting by holding it open.
  const output = fs.openSync(log, 'a', 0o600);
  const input = options.input ? fs.openSync(options.input, 'r') : 'ignore';
  const child = $({
    cwd,
    env: childEnv(env),
    shell: process.platform === 'win32' || findShell(),
    prefix: '',
    postfix: '',
    quote: (source) => source,
    stdio: [input, output, output],
    detached: OWN_GROUP.detached,
    nothrow: true,
    quiet: true,
  })`${command}`;
  const pid = child.pid ?? 0;
  const kill = (): void => killGroup(pid);
  let timedOut = false;
  let timer = setTimeout(
    () => {
      timedOut = true;
      stop();
    },
    Math.min(timeoutMs, LONGEST_TIMER_MS),
  );
  function stop(): void {
    clearTimeout(timer);
    killGroup(pid, 'SIGTERM');
    timer = setTimeout(kill, GRACE_MS);
  }
  process.once('exit', kill);
  signal?.addEventListener('abort', stop);
  try {
    if (pid) onStart?.(pid);
    if (signal?.aborted) stop();
    const { exitCode, signal: endedBy, message } = await child;
    if (!pid) fs.writeSync(output, `The command could not start: ${message}\n`);
    const code = endedBy ? 128 + os.constants.signals[endedBy] : pid ? (exitCode ?? 1) : 127;
    // A command that answers the time limit by leaving politely has still not done its work.
    return { code: timedOut ? code || 124 : code, timedOut };
  } finally {
    clearTimeout(timer);
    kill();
    process.off('exit', kill);
    signal?.removeEventListener('abort', stop);
    fs.closeSync(output);
    if (input !== 'ignore') fs.closeSync(input);
  }
}
