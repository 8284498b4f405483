// Tries in the worker's own sandbox what the night will do there, so that a denied cache or keychain shows before bed.
import fs from 'node:fs';
import { gateEnv } from '../gates/environment';
import { isLate } from '../gates/order';
import { runWithServer } from '../gates/server';
import type { Gate, GateResult } from '../gates/types';
import { locateRepository, tokenFor } from '../github/locate';
import { MINUTE, SECOND } from '../system/clock';
import { tryGit } from '../system/git';
import { writableStatePath } from '../system/layout';
import { type ProgramResult, runProgram } from '../system/process';
import { redact } from '../system/redact';
import { findShell, runShell } from '../system/shell';
import { listSome, oneLine, shellWord, shorten, slug } from '../system/strings';
import { type Check, fail, pass, warn } from './check';

export interface Sandbox {
  root: string;
  /** The program and arguments that put a command in it. */
  words: string[];
}

const LAST_RESORT = 'or turn the sandbox off with --unrestricted';
const DENIAL = /read-only file system|operation not permitted|permission denied|\b(?:EROFS|EPERM|EACCES)\b/i;

function runInside({ root, words }: Sandbox, source: string, env?: NodeJS.ProcessEnv): Promise<ProgramResult> {
  const [program = '', ...args] = words;
  return runProgram(program, [...args, 'sh', '-c', source], { cwd: root, env, timeoutMs: MINUTE });
}

/** The line that names what was denied, or else the last. */
function reasonIn(output: string): string {
  const lines = output.trim().split('\n');
  return shorten(oneLine(redact(lines.find((line) => DENIAL.test(line)) ?? lines.at(-1) ?? '')), 300) || 'no reason';
}

/** It makes a commit that no branch has, signed if commits are, and moves a ref to it and back. Hooks are not run. */
export async function commitCheck(sandbox: Sandbox): Promise<Check> {
  const started = await runInside(sandbox, 'true');
  if (started.code !== 0)
    return fail(
      'sandbox',
      `The worker's sandbox does not start: ${reasonIn(started.stderr)}`,
      `Make \`codex sandbox -- true\` work (on Linux it needs unprivileged user namespaces), ${LAST_RESORT}`,
    );
  const signs = tryGit(sandbox.root, ['config', '--type=bool', 'commit.gpgSign']) === 'true';
  const ref = `refs/worktree/elves-preflight-${process.pid}`;
  const commit = `git commit-tree ${signs ? '-S ' : ''}-m 'Elves preflight' 'HEAD^{tree}'`;
  const { code, stderr } = await runInside(
    sandbox,
    `id=$(${commit}) && git update-ref ${ref} $id && git update-ref -d ${ref}`,
  );
  if (code === 0) return pass('sandbox-commit', "A commit can be made in the worker's sandbox");
  const fix = signs ? "Add the signing tool's folder, such as ~/.gnupg, to" : 'Add the folder to';
  const message = `A commit cannot be made in the worker's sandbox: ${reasonIn(stderr)}`;
  return fail('sandbox-commit', message, `${fix} supervisor.writable, ${LAST_RESORT}`);
}

export async function pushCheck(sandbox: Sandbox, remote: string): Promise<Check> {
  const probe = `HEAD:refs/heads/elves-preflight-${process.pid}`;
  const { code, stderr } = await runInside(sandbox, `git push --dry-run --no-verify -q ${shellWord(remote)} ${probe}`);
  if (code === 0) return pass('sandbox-push', "The worker's sandbox can push");
  const message = `The worker's sandbox cannot push, so work leaves only as each batch completes: ${reasonIn(stderr)}`;
  return warn('sandbox-push', message, 'Use an SSH agent, or a credential helper that needs no keychain');
}

/** A worker is handed the token only where its sandbox cannot fetch it. The token is never part of a command. */
export async function tokenCheck(sandbox: Sandbox): Promise<{ check: Check; handed?: NodeJS.ProcessEnv } | undefined> {
  const api = (await locateRepository(sandbox.root))?.api;
  const token = api && (await tokenFor(sandbox.root, api));
  if (!api || !token) return undefined;
  const variable = api.variables[0] ?? 'GH_TOKEN';
  const inVariable = `test -n "${[...api.variables, variable].map((name) => `$${name}`).join('')}"`;
  const fromGh = `test -n "$(gh auth token --hostname ${shellWord(api.host)})"`;
  if ((await runInside(sandbox, `${inVariable} || ${fromGh}`)).code === 0)
    return { check: pass('sandbox-token', "The worker's sandbox has GitHub's token") };
  const handed = { [variable]: token };
  if ((await runInside(sandbox, inVariable, handed)).code === 0)
    return { check: pass('sandbox-token', `The worker is given GitHub's token in ${variable}`), handed };
  const fix = `Let ${variable} through shell_environment_policy in Codex's config.toml, or run with --local`;
  return { check: fail('sandbox-token', "GitHub's token does not reach the worker's sandbox", fix) };
}

async function gateCheck({ root, words }: Sandbox, gate: Gate): Promise<Check> {
  const log = writableStatePath(root, 'transcripts', `sandbox-${slug(gate.name) || 'gate'}.log`);
  fs.rmSync(log, { force: true });
  const command = [...words, findShell(), '-c', gate.command].map(shellWord).join(' ');
  const options = { cwd: root, env: gateEnv(root, gate), timeoutMs: gate.timeout_seconds * SECOND, log };
  const { code, timedOut } = await (gate.server
    ? runWithServer(command, gate.server, options)
    : runShell(command, options));
  if (code === 0) return pass('sandbox-gate', `${gate.name} passes in the worker's sandbox too`);
  const reason = timedOut ? 'it ran out of time' : reasonIn(await readEnd(log));
  return fail(
    'sandbox-gate',
    `${gate.name} passes here, and fails in the worker's sandbox: ${reason} (log: ${log})`,
    `Add the folder that it writes to supervisor.writable, ${LAST_RESORT}`,
  );
}

async function readEnd(file: string): Promise<string> {
  const start = Math.max(0, fs.statSync(file).size - 1024 * 1024);
  return Buffer.concat(await fs.createReadStream(file, { start }).toArray()).toString();
}

/** Only a green gate can show a difference. No result is kept, since a gate's receipt does not say where it ran. */
export async function gateChecks(sandbox: Sandbox, gates: Gate[], baseline: GateResult[]): Promise<Check[]> {
  const checks: Check[] = [];
  const untried: string[] = [];
  for (const gate of gates) {
    const result = baseline.find(({ name }) => name === gate.name);
    if (result?.within) continue;
    // One that deploys, or rewrites files, is not run a second time.
    if (result?.status === 'passed' && !result.restored_files?.length && !isLate(gate))
      checks.push(await gateCheck(sandbox, gate));
    else untried.push(gate.name);
  }
  if (untried.length === 0) return checks;
  const message = `Not tried in the worker's sandbox: ${listSome(untried, 6)}`;
  return [...checks, warn('sandbox-gate', message, 'If one writes outside the project, set supervisor.writable')];
}
