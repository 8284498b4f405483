// A night in a scratch folder, through `elves run`, with an agent that follows scripts/demo/night.yaml.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { text as readAll } from 'node:stream/consumers';
import { loadSettings, PROJECT_CONFIG } from '../run/session/settings';
import { MINUTE } from '../system/clock';
import { readData } from '../system/data';
import { outsideFailure } from '../system/errors';
import { git } from '../system/git';
import { skillPath } from '../system/skill';
import { shellWord } from '../system/strings';
import { writeFile, writeJson } from '../system/text';

export interface Move {
  say?: string;
  write?: Record<string, string>;
  elves?: string[];
  input?: unknown;
  /** The exit code that the script expects of that command. */
  exit?: number;
  /** Approves the work, with this as the evidence. */
  review?: string;
  crash?: boolean;
}

export interface DemoScript {
  launcher: string;
  pauseMs: number;
  turns: Move[][];
}

/** The sample repository, and what `elves run --json` answered in it. */
export interface Played {
  repository: string;
  answer: { ok: boolean; summary?: string; branch?: string; why?: string; error?: string };
}

const PLAN = 'docs/plans/tab.md';
/** Time for a person who is watching to read each move. */
const PAUSE_MS = 250;
const HARMLESS = /^(PATH|TERM|COLORTERM|NO_COLOR|LANG|LC_\w+|TZ|TMPDIR|TE?MP|SYSTEMROOT|TMUX|STY)$/i;

/** None of the person's tokens, webhooks or git settings can reach a process that never had them. */
function keepOnlyHarmless(home: string): void {
  for (const name of Object.keys(process.env)) if (!HARMLESS.test(name)) delete process.env[name];
  const PATH = [path.dirname(process.execPath), process.env.PATH].join(path.delimiter);
  Object.assign(process.env, { HOME: home, PATH, GIT_CONFIG_NOSYSTEM: '1', ELVES_NOTIFY_CMD: 'exit 0' });
}

/** It sets whatever the person's own config.json might otherwise bring to the demo. */
async function demoConfig(repository: string): Promise<object> {
  const theirs = Object.keys((await loadSettings(repository)).settings.gates).map((name) => [name, false]);
  return {
    gates: { ...Object.fromEntries(theirs), test: 'node --test --test-reporter=tap' },
    default_branch: 'main',
    entropy_every: 3,
    review: { method: 'github-pr-comments' },
    notification: { method: 'custom-cmd' },
  };
}

async function makeRepository(repository: string, files: Record<string, string>): Promise<void> {
  for (const [name, text] of Object.entries(files)) writeFile(path.join(repository, name), text);
  writeJson(path.join(repository, PROJECT_CONFIG), await demoConfig(repository));
  git(repository, ['init', '--quiet', '--initial-branch=main']);
  git(repository, ['config', 'user.name', 'Elves demo']);
  git(repository, ['config', 'user.email', 'demo@example.invalid']);
  git(repository, ['add', '--all']);
  git(repository, ['commit', '--quiet', '--message', 'Start the project, with a plan']);
  const remote = path.resolve(repository, '../origin.git');
  git(repository, ['clone', '--quiet', '--bare', '.', remote]);
  git(repository, ['remote', 'add', 'origin', remote]);
  git(repository, ['fetch', '--quiet']);
}

export async function playDemo(stream: NodeJS.WriteStream): Promise<Played> {
  const night = (await readData(skillPath('scripts/demo/night.yaml'))) as DemoScript & {
    project: Record<string, string>;
  };
  const scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'elves-demo-')));
  const [repository, scriptFile] = [path.join(scratch, 'tab'), path.join(scratch, 'script.json')];
  const launcher = skillPath('scripts/elves');
  keepOnlyHarmless(scratch);
  await makeRepository(repository, night.project);
  writeJson(scriptFile, { launcher, pauseMs: stream.isTTY ? PAUSE_MS : 0, turns: night.turns } satisfies DemoScript);
  const agent = [process.execPath, skillPath('scripts/dist/demo-agent.cjs'), scriptFile].map(shellWord).join(' ');
  const flags = [
    '--local',
    '--until',
    '8h',
    '--verbose',
    '--json',
    '--agent-command',
    agent,
    '--review-command',
    agent,
  ];
  // With --json the story is told on standard error, so that is joined to our stream.
  const child = spawn(process.execPath, [launcher, 'run', PLAN, ...flags], {
    cwd: repository,
    stdio: ['ignore', 'pipe', stream],
    timeout: 30 * MINUTE,
  });
  for (const signal of ['SIGINT', 'SIGTERM'] as const) process.on(signal, () => child.kill(signal));
  const [printed] = await Promise.all([readAll(child.stdout), once(child, 'close')]);
  if (!printed) throw outsideFailure(`The demo's run was killed. What it left is in ${repository}`);
  return { repository, answer: JSON.parse(printed) };
}
