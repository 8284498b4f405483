// One supervisor, from its lock to its last child.

import { setTimeout as sleep } from 'node:timers/promises';
import { endJob, readJob } from '../gates/job';
import { HOSTS } from '../hosts';
import { timesOf } from '../run/lifecycle/new-session';
import { prepareRun } from '../run/lifecycle/prepare';
import type { StartOptions } from '../run/lifecycle/start';
import { stopRun } from '../run/lifecycle/stop';
import { markStopped } from '../run/publish/announce-stop';
import { notifyPerson } from '../run/publish/notify';
import { findLatestSession, isOwnSession } from '../run/report/status';
import { loadSettings } from '../run/session/settings';
import { inspectSession, lastGoodSession, noRun, openRunIfAny, runOf } from '../run/session/store';
import type { Settings } from '../schemas/config';
import type { Session } from '../schemas/session';
import { SECOND } from '../system/clock';
import { ElvesError, EXIT, type ExitCode, messageOf, refusal } from '../system/errors';
import { readState, statePath, writableStatePath } from '../system/layout';
import { tryLock } from '../system/lock';
import type { ProcessMark } from '../system/platform';
import { stayAwake } from '../system/platform/power';
import { chooseCrew, type Orders, ordersOf, supplyHooks } from './agents';
import { beginNight } from './begin';
import { endOwnChildren } from './children';
import { Halt, type Night } from './night';
import { openView } from './view';
import { driveWaves } from './waves';
import { beginJob, doJob, enterRunBranch, type Job } from './waves-jobs';

const LOCK = 'supervisor.lock';
const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
/** Long enough for an agent to be ended politely and then by force. */
const UNWIND_MS = 4 * SECOND;

export interface SuperviseOptions {
  start: StartOptions;
  /** What the flags say, which outweighs the settings. */
  orders: Partial<Orders>;
  stream: NodeJS.WriteStream;
  verbose: boolean;
  /** Only one job's part of the run, for the workflow. */
  job?: Job;
}

export interface Supervised {
  session: Session;
  code: ExitCode;
  /** Why the supervisor ended before the run did. */
  why?: string;
}

async function settingsFor(home: string, { plan, headings }: StartOptions): Promise<Settings> {
  if (!inspectSession(home)) return (await prepareRun(home, plan, headings)).settings;
  const session = lastGoodSession(home);
  return (await (session ? runOf(home, session) : loadSettings(home))).settings;
}

function takeLock(home: string): () => void {
  const release = tryLock(writableStatePath(home, LOCK));
  if (release) return release;
  const message = `another supervisor (process ${readState<ProcessMark>(statePath(home, LOCK))?.pid}) is at work here`;
  throw refusal('The supervisor did not start', [{ id: 'supervisor', message, fix: 'elves status' }]);
}

function endGates({ roots }: Night): void {
  for (const root of roots) {
    const job = readJob(root);
    if (job) endJob(root, job);
  }
}

/** After a signal the work is given a moment to unwind. Every command can be killed, so what is left is dropped. */
function untilInterrupted(night: Night, work: Promise<unknown>): Promise<unknown> {
  const { signal } = night.ending;
  const wasOnTerminal = process.stdout.isTTY;
  const interrupted = new Promise<void>((resolve) => {
    const interrupt = (name: NodeJS.Signals): void => {
      // Node undoes what nohup sets, so a supervisor that writes to no terminal outlives one by itself.
      if (name === 'SIGHUP' && !wasOnTerminal) return;
      night.ending.abort(new Halt(`The supervisor was ended by ${name}.`, EXIT.no, name));
      sleep(UNWIND_MS, null, { ref: false }).then(() => resolve());
    };
    for (const name of SIGNALS) process.on(name, interrupt);
  });
  return Promise.race([work, interrupted.then(() => signal.throwIfAborted())]);
}

/** Whoever pressed Ctrl-C is at the keyboard, and wants neither a message nor a wait for the network. */
async function recordHalt({ home }: Night, { message, signal }: Halt): Promise<void> {
  const run = await openRunIfAny(home).catch(() => undefined);
  if (run && !signal) return void (await stopRun(run, message));
  if (run) await markStopped(run, message);
  // A run that cannot even be opened is still worth waking the person for.
  const session = run?.session ?? lastGoodSession(home);
  if (session && signal !== 'SIGINT')
    await notifyPerson(run ?? (await runOf(home, session)), `Elves stopped: ${session.title}`, message);
}

async function runNight(night: Night, { start, job }: SuperviseOptions): Promise<Halt | undefined> {
  let hasBegun = false;
  const work = (job ? beginJob(night, start, job) : beginNight(night, start)).then(() => {
    hasBegun = true;
    return job ? doJob(night, job) : driveWaves(night);
  });
  try {
    await untilInterrupted(night, work);
    return undefined;
  } catch (error) {
    const reason: Halt | undefined = night.ending.signal.reason;
    if (!hasBegun && !(reason && inspectSession(night.home))) throw reason ?? error;
    if (process.env.ELVES_DEBUG) console.error(error);
    const code = error instanceof ElvesError && error.code === EXIT.no ? EXIT.no : EXIT.outside;
    const halt = reason ?? new Halt(`The supervisor cannot go on. ${messageOf(error)}`, code);
    night.ending.abort(halt);
    await recordHalt(night, halt).catch((failure: unknown) => night.view.say(messageOf(failure), 'red'));
    return halt;
  }
}

export async function supervise(home: string, options: SuperviseOptions): Promise<Supervised> {
  const { start, stream, verbose } = options;
  // Started from an agent's shell, the run must not become that agent's, nor its own agents seem nested in it.
  for (const name of [...Object.values(HOSTS).map((host) => host.sessionVariable), 'CODEX_THREAD_ID', 'CLAUDECODE'])
    delete process.env[name];
  timesOf(start, 1);
  if (options.job) await enterRunBranch(home, start);
  const orders = ordersOf((await settingsFor(home, start)).supervisor, options.orders);
  const crew = chooseCrew(orders);
  const release = takeLock(home);
  const letSleep = stayAwake();
  const running = new Map();
  const view = openView({ home, stream, verbose, running });
  const shared = { ending: new AbortController(), holds: new Map(), roots: new Set([home]) };
  const night: Night = { home, orders, crew, view, running, ...shared };
  try {
    for (const name of await supplyHooks(crew, home))
      view.say(
        `${name} would not say how to trust the hooks of Elves, so it may run without the guard. Update it.`,
        'red',
      );
    const halt = await runNight(night, options);
    const session = findLatestSession(home);
    if (!isOwnSession(session)) throw noRun(home);
    if (!halt) view.tell(session);
    const isWhole = session.outcome?.ready && session.batches.every(({ status }) => status === 'complete');
    const isHandedOn = options.job && session.state === 'running';
    const code = halt?.code ?? (isHandedOn || (session.state === 'finished' && isWhole) ? EXIT.yes : EXIT.no);
    return { session, code, why: halt?.message };
  } finally {
    view.close();
    letSleep();
    endGates(night);
    endOwnChildren();
    release();
    // A step that a signal cut short would otherwise go on, and start its gates again.
    if (night.ending.signal.reason?.signal) setImmediate(() => process.exit());
  }
}
