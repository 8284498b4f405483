// Runs one gate's command, and reads and keeps its output.
import fs from 'node:fs';
import { nowIso, SECOND } from '../system/clock';
import { runShell, type ShellOptions, type ShellResult } from '../system/shell';
import { slug } from '../system/strings';
import { gateEnv } from './environment';
import { jobPath } from './job';
import { withFolder } from './local';
import { LARGEST_OUTPUT } from './logs';
import { readOutput } from './output/read';
import { keyOf, type Outcome } from './receipts';
import { keepGoing } from './scripts';
import { runWithServer } from './server';
import type { Gate } from './types';

export interface Execution {
  gate: Gate;
  /** Its `log` is the whole output, where the gate wrote it. */
  outcome: Omit<Outcome, 'status'>;
  /** Each failure in words, in the order of the fingerprint's marks. */
  problems: string[];
}

export interface Setting {
  root: string;
  job: string;
  isBaseline?: boolean;
  onStart(gate: Gate, pid: number): void;
}

/** The shell's codes for a program that is missing or cannot run, and the ways in which launchers say the same. */
const NOT_INSTALLED = [126, 127];
const MISSING_TOOL =
  /^\S*python[\d.]*: No module named |^make.*: (?:\S+: (?:No such file or directory|Command not found)|.*Error 127)$|^error: (?:no such (?:sub)?command|Failed to spawn|'cargo-\w+' is not installed)|^(?:bundler: command not found|Command not found: |Could not locate Gemfile|Could not find gem )|npx canceled due to missing packages|ERR_PNPM_RECURSIVE_EXEC_FIRST_FAIL|is not recognized as an internal/m;

async function runCommand(command: string, gate: Gate, options: ShellOptions): Promise<ShellResult> {
  fs.rmSync(options.log, { force: true });
  const flood = new AbortController();
  const watcher = setInterval(() => {
    if ((fs.statSync(options.log, { throwIfNoEntry: false })?.size ?? 0) > LARGEST_OUTPUT) flood.abort();
  }, SECOND / 4);
  const limited = { ...options, signal: flood.signal };
  const result = await (gate.server ? runWithServer(command, gate.server, limited) : runShell(command, limited));
  clearInterval(watcher);
  if (!flood.signal.aborted) return result;
  fs.appendFileSync(options.log, `\nError: the gate was stopped after ${LARGEST_OUTPUT / 2 ** 20} MB of output.\n`);
  return { ...result, code: result.code || 1 };
}

/** Only the gate's own command earns a pass. The chain that goes on past a failure is for seeing all that fails. */
async function runChain(
  setting: Setting,
  gate: Gate,
  options: ShellOptions,
): Promise<ShellResult & { isCutShort?: true }> {
  const whole = keepGoing(setting.root, gate);
  const first = whole && gate.began_red ? await runCommand(whole, gate, options) : undefined;
  if (first && first.code !== 0) return first;
  const own = await runCommand(gate.command, gate, options);
  if (own.code === 0 || own.timedOut || !whole || first) return own;
  if (!setting.isBaseline) return { ...own, isCutShort: true };
  const second = await runCommand(whole, gate, { ...options, log: `${options.log}.whole` });
  if (second.code === 0) return own;
  fs.renameSync(`${options.log}.whole`, options.log);
  return second;
}

export async function execute(setting: Setting, gate: Gate): Promise<Execution> {
  const { root, job } = setting;
  const [at, began] = [nowIso(), performance.now()];
  const name = `${slug(gate.name).slice(0, 30) || 'gate'}-${job}-${keyOf(gate).slice(0, 6)}.log`;
  const log = withFolder(jobPath(root, 'output', name));
  const { code, timedOut, isCutShort } = await runChain(setting, gate, {
    cwd: root,
    env: gateEnv(root, gate),
    timeoutMs: gate.timeout_seconds * SECOND,
    log,
    onStart: (pid) => setting.onStart(gate, pid),
  });
  const seconds = Math.round((performance.now() - began) / 100) / 10;
  const { problems = [], ...read } = await readOutput({
    root,
    log,
    gate,
    since: Date.parse(at),
    failed: code !== 0,
    code,
  });
  const isMissing = NOT_INSTALLED.includes(code) || MISSING_TOOL.test(read.excerpt ?? '');
  const cannot_run = (isMissing && read.fingerprint?.of !== 'failures') || undefined;
  const outcome = {
    at,
    seconds,
    log,
    exit_code: code,
    timed_out: timedOut || undefined,
    cut_short: isCutShort,
    cannot_run,
    ...read,
  };
  return { gate, outcome, problems };
}
