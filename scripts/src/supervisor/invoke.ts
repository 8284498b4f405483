// One invocation of an agent, from its prompt to the end of its last process.
import fs from 'node:fs';
import path from 'node:path';
import { isRunning, readJob } from '../gates/job';
import { HOSTS } from '../hosts';
import type { Launch, Role } from '../hosts/headless';
import { timeLeft } from '../run/session/pacing';
import { lastGoodSession, type Run } from '../run/session/store';
import { lastActivity } from '../run/steps/next';
import { type Turn, turnVariables } from '../run/steps/role';
import { HOUR, nowIso, SECOND } from '../system/clock';
import { git } from '../system/git';
import { writableStatePath } from '../system/layout';
import { runShell } from '../system/shell';
import { skillPath } from '../system/skill';
import { shellWord } from '../system/strings';
import { writeFile } from '../system/text';
import { commandOf } from './agents';
import { capReached, costLeft } from './caps';
import { type Watch, watchFamily } from './children';
import type { Night } from './night';
import { blankTokens, tokensOf, withoutTokens } from './secrets';
import { followLog, type Heard, newTranscript } from './transcript';

const TICK_MS = 250;
const TICKS_BETWEEN_CHECKS = 4;
const LONGEST_INVOCATION = 12 * HOUR;
/** The agent may itself be in the middle of `elves stop`, which has yet to push and notify. */
const STOP_GRACE = 30 * SECOND;
const MAX_LOG_BYTES = 512 * 1024 * 1024;

/** Why the supervisor ended an invocation. */
export type Cut = 'silence' | 'flood' | 'deadline' | 'cap' | 'stopped';

export interface Invoked extends Heard {
  code: number;
  cut?: Cut;
  log: string;
}

/** Where an agent works. One that writes a plan has no run yet. */
export type Place = Pick<Run, 'root' | 'home'> & Partial<Pick<Run, 'session'>>;

/** Started from an agent's shell, an agent of ours must not seem nested in that one, nor take its run for its own. */
export const HOST_VARIABLES = [
  ...Object.values(HOSTS).map((host) => host.sessionVariable),
  ...['CODEX_THREAD_ID', 'CLAUDECODE'],
];

export function prepareLaunch(night: Night, { root, home, session }: Place, role: Role): Launch {
  const agent = night.crew[role];
  const folders = git(root, ['rev-parse', '--git-common-dir', '--git-dir']).split('\n');
  const own = [...folders.map((folder) => path.resolve(root, folder)), ...(home === root ? [] : [home])];
  return {
    role,
    model: agent.host && agent.model,
    skill: skillPath(),
    writable: [...new Set([...own, ...night.caches])],
    extraTools: night.orders.allowed_tools,
    unrestricted: Boolean(night.orders.unrestricted),
    maxCostUsd: costLeft(night, session),
  };
}

/** A folder that holds `elves` alone: the skill's own has a `pr`, which would hide the system's. */
function binFolder(root: string): string {
  const file = writableStatePath(root, 'bin', 'elves');
  writeFile(file, `#!/bin/sh\nexec ${[process.execPath, skillPath('scripts/elves')].map(shellWord).join(' ')} "$@"\n`);
  fs.chmodSync(file, 0o755);
  return path.dirname(file);
}

function reasonToCut(night: Night, run: Place, log: string, quietMs: number): Cut | undefined {
  const session = run.session && (lastGoodSession(run.home) ?? run.session);
  const limit = night.orders.silence_seconds * SECOND;
  if ((fs.statSync(log, { throwIfNoEntry: false })?.size ?? 0) > MAX_LOG_BYTES) return 'flood';
  if (!session || session.state === 'finishing') return quietMs > limit ? 'silence' : undefined;
  if (timeLeft(session, Date.now()) <= 0) return 'deadline';
  if (capReached(night, session)) return 'cap';
  const stop = session.state === 'stopped' && session.events.findLast(({ kind }) => kind === 'stop');
  if (stop && Date.now() - Date.parse(stop.at) > STOP_GRACE) return 'stopped';
  return quietMs > limit ? 'silence' : undefined;
}

export async function invoke(night: Night, run: Place, turn: Turn, prompt: string): Promise<Invoked> {
  const { root, home } = run;
  const name = [
    nowIso().replace(/[-:.]/g, ''),
    turn.batch && `batch-${turn.batch}`,
    turn.isPlanner ? 'planner' : turn.role,
  ].filter(Boolean);
  const log = writableStatePath(home, 'transcripts', `${name.join('-')}.log`);
  const input = log.replace(/log$/, 'prompt.md');
  const tokens = tokensOf({ ...process.env, ...night.token });
  writeFile(input, withoutTokens(prompt, tokens));
  const transcript = newTranscript((words) => night.view.quote(withoutTokens(words, tokens)));
  const readOn = followLog(log, transcript);
  const cutter = new AbortController();
  let family: Watch | undefined;
  // Silence is counted in ticks, so that neither a sleeping machine nor a busy supervisor is taken for it.
  let [ticks, heardAt] = [0, 0];
  let activity = lastActivity(root);

  function tick(): void {
    ticks++;
    const [job, latest] = [readJob(root), lastActivity(root)];
    const isProving = job && !job.ended && (isRunning(job) || family?.has(job.runner));
    if (readOn() || latest !== activity || isProving) [heardAt, activity] = [ticks, latest];
    if (ticks % TICKS_BETWEEN_CHECKS !== 0) return;
    family?.look();
    night.running.set(root, transcript.heard().usage);
    const cut = reasonToCut(night, run, log, (ticks - heardAt) * TICK_MS);
    if (cut) cutter.abort(cut);
  }

  const timer = setInterval(() => {
    try {
      tick();
    } catch {
      // The agent can remove a file as we read it; the next tick looks again.
    }
  }, TICK_MS);
  const end = (): void => {
    family?.look();
    cutter.abort('stopped');
  };
  night.ending.signal.addEventListener('abort', end);
  try {
    night.ending.signal.throwIfAborted();
    const { code } = await runShell(commandOf(night.crew[turn.role], prepareLaunch(night, run, turn.role)), {
      cwd: root,
      env: {
        ...Object.fromEntries(HOST_VARIABLES.map((variable) => [variable, undefined])),
        ...(turn.role === 'worker' && night.token),
        ...turnVariables(turn),
        PATH: [binFolder(root), process.env.PATH].join(path.delimiter),
      },
      input,
      log,
      timeoutMs: LONGEST_INVOCATION,
      signal: cutter.signal,
      onStart: (pid) => {
        family = watchFamily(home, root, pid);
      },
    });
    readOn();
    transcript.add('\n');
    const heard = transcript.heard();
    return { ...heard, message: withoutTokens(heard.message, tokens), code, cut: cutter.signal.reason, log };
  } finally {
    clearInterval(timer);
    night.ending.signal.removeEventListener('abort', end);
    night.running.delete(root);
    family?.end();
    blankTokens(log, tokens);
  }
}
