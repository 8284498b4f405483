// The real hosts, each with a home folder and an environment of the test's own making, and a scripted model.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import os from 'node:os';
import path from 'node:path';
import { text as readAll } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';
import { env, folder, write } from '../helpers/repo';
import { type Script, startModel } from './model';

const BIN = path.join(import.meta.dirname, 'node_modules/.bin');

const codexConfig = (url) => `model = "gpt-5.5"
model_provider = "scripted"
approval_policy = "never"
check_for_update_on_startup = false
analytics.enabled = false
# Every scratch folder is under /tmp, which the sandbox would otherwise open whole.
sandbox_workspace_write.exclude_slash_tmp = true

[model_providers.scripted]
name = "scripted"
wire_api = "responses"
base_url = "${url}/v1"
env_key = "SCRIPTED_KEY"
`;

export const HOSTS = [
  {
    name: 'claude',
    title: 'Claude Code',
    skill: '.claude/skills/elves',
    mention: '/elves',
    headless: [
      '-p',
      '--permission-mode',
      'acceptEdits',
      '--allowedTools',
      'Bash,Skill,Agent',
      '--output-format',
      'json',
    ],
    trustHooks: [],
    setUp: (home, url) => ({
      CLAUDE_CONFIG_DIR: path.join(home, '.claude'),
      ANTHROPIC_BASE_URL: url,
      ANTHROPIC_API_KEY: 'made-up-key',
      CLAUDE_CODE_DISABLE_NONESSENTIAL_TRAFFIC: '1',
    }),
  },
  {
    name: 'codex',
    title: 'Codex',
    skill: '.agents/skills/elves',
    mention: '$elves',
    headless: ['exec', '--json', '-s', 'danger-full-access', '--trust'],
    trustHooks: ['--dangerously-bypass-hook-trust'],
    setUp(home, url) {
      write(home, { '.codex/config.toml': codexConfig(url) });
      return { CODEX_HOME: path.join(home, '.codex'), SCRIPTED_KEY: 'made-up-key' };
    },
  },
];

function requireLoopbackOnly() {
  const reachable = Object.values(os.networkInterfaces())
    .flat()
    .some(({ internal }) => !internal);
  if (reachable) throw new Error('These tests start real agents, so they run only with no network: npm run test:hosts');
}

/**
 * Readies a host for one test. `vars` is all that a process needs to start it: its PATH finds the host, and the rest
 * leads to a scratch home and the model. `requests` fills with what the model is sent.
 */
export async function scriptedHost(host: (typeof HOSTS)[number], script: Script) {
  requireLoopbackOnly();
  const model = await startModel(script);
  onTestFinished(model.close);
  const HOME = folder();
  const vars = { ...env, HOME, PATH: `${BIN}:${env.PATH}`, SHELL: '/bin/bash', ...host.setUp(HOME, model.url) };

  async function cli(cwd: string, args: string[], input = '') {
    const child = spawn(host.name, args, { cwd, env: vars, detached: true });
    onTestFinished(() => {
      if (child.exitCode === null && child.signalCode === null) process.kill(-child.pid, 'SIGKILL');
    });
    child.stdin.end(input);
    const [out, err, [code]] = await Promise.all([readAll(child.stdout), readAll(child.stderr), once(child, 'close')]);
    return { code, out, err };
  }

  /** One headless turn, which has to end well. */
  async function ask(cwd: string, prompt: string, flags: string[] = host.trustHooks) {
    const result = await cli(cwd, [...host.headless, ...flags], prompt);
    if (result.code !== 0) throw new Error(`${host.title} ended with ${result.code}:\n${result.out}${result.err}`);
    return result;
  }

  return { vars, requests: model.requests, cli, ask };
}
