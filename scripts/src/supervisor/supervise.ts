// One supervisor, from its lock to its last child.

import path from 'node:path';
import { endJob as endExperiments } from '../evidence/job/job';
import { stopGates } from '../gates/run';
import { timesOf } from '../run/lifecycle/new-session';
import type { StartOptions } from '../run/lifecycle/start';
import { inspectDelivery } from '../run/outcome/delivery';
import { unpushedWarning } from '../run/outcome/headline';
import { verdictOf } from '../run/outcome/summary';
import { findLatestSession, isOwnSession } from '../run/report/status';
import { loadSettings } from '../run/session/settings';
import { prepareSettings } from '../run/session/settings-before';
import { inspectSession, lastGoodSession, noRun, runOf } from '../run/session/store';
import { SUPERVISOR_LOCK } from '../run/session/supervisor';
import type { Settings } from '../schemas/config';
import type { Session } from '../schemas/session';
import { ElvesError, EXIT, type ExitCode, messageOf, refusal } from '../system/errors';
import { readState, repoPath, statePath, writableStatePath } from '../system/layout';
import { tryLock } from '../system/lock';
import type { ProcessMark } from '../system/platform';
import { stayAwake } from '../system/platform/power';
import { chooseCrew, type Orders, ordersOf, supplyHooks } from './agents';
import { beginNight } from './begin';
import { endOwnChildren } from './children';
import { announceFailure, outletsOf, recordHalt, startWatchdog, untilInterrupted } from './ending';
import { HOST_VARIABLES } from './invoke';
import { Halt, type Night, type Output, openNight } from './night';
import { grantCaches } from './trial';
import { driveWaves } from './waves';
import { beginJob, doJob, enterRunBranch, type Job } from './waves-jobs';

export interface SuperviseOptions extends Output {
  start: StartOptions;
  /** What the flags say, which outweighs the settings. */
  orders: Partial<Orders>;
  /** Only one job's part of the run, for the workflow. */
  job?: Job;
  revise?: Night['revise'];
}

export interface Supervised {
  home: string;
  session: Session;
  code: ExitCode;
  /** Why the supervisor ended before the run did. */
  why?: string;
  /** The result in one sentence. */
  summary: string;
  /** What to do about a last push that failed. */
  warning?: string;
  isInterrupted: boolean;
}

async function settingsFor(home: string, { plan, headings }: StartOptions): Promise<Settings> {
  if (plan && !inspectSession(home)) return (await prepareSettings(home, plan, headings)).settings;
  const session = lastGoodSession(home);
  return (await (session ? runOf(home, session) : loadSettings(home))).settings;
}

/** A lock that cannot be written is announced. One that is held is not, since that run goes on. */
async function takeLock(home: string, announce: (error: unknown) => Promise<void>): Promise<() => void> {
  try {
    const release = tryLock(writableStatePath(home, SUPERVISOR_LOCK));
    if (release) return release;
  } catch (error) {
    await announce(error);
    throw error;
  }
  const message = `another supervisor (process ${readState<ProcessMark>(statePath(home, SUPERVISOR_LOCK))?.pid}) is at work here`;
  throw refusal('The supervisor did not start', [{ id: 'supervisor', message, fix: 'elves status' }]);
}

function endRunners({ roots }: Night): void {
  for (const root of roots)
    for (const end of [stopGates, endExperiments]) {
      try {
        end(root);
      } catch {
        // On a full disk the gates are ended, and only the note of it fails.
      }
    }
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
    await recordHalt(night, halt);
    return halt;
  }
}

function outcomeOf({ home, view }: Night, halt: Halt | undefined, isJob: boolean): Supervised {
  const session = findLatestSession(home);
  if (!isOwnSession(session)) throw noRun(home);
  if (!halt) view.tell(session);
  const isWhole =
    session.outcome?.ready && session.batches.every((batch) => batch.status === 'complete' || batch.dropped);
  const isHandedOn = isJob && session.state === 'running';
  const code = halt?.code ?? (isHandedOn || (session.state === 'finished' && isWhole) ? EXIT.yes : EXIT.no);
  // A stop that could not be written down is a stop all the same.
  const shown: Session = halt && session.state === 'running' ? { ...session, state: 'stopped' } : session;
  const delivery = inspectDelivery(home, shown);
  const words = { summary: verdictOf(shown, delivery), warning: unpushedWarning(shown, delivery) };
  return { home, session: shown, ...words, code, why: halt?.message, isInterrupted: Boolean(halt?.signal) };
}

export async function supervise(home: string, options: SuperviseOptions): Promise<Supervised> {
  const { start, job } = options;
  for (const variable of HOST_VARIABLES) delete process.env[variable];
  timesOf(start, 1);
  if (job) await enterRunBranch(home, start);
  const settings = await settingsFor(home, start);
  const orders = ordersOf(settings.supervisor, options.orders);
  const crew = chooseCrew(orders);
  const name = start.plan ? repoPath(home, path.resolve(start.plan)) : path.basename(home);
  const announce = (error: unknown): Promise<void> => announceFailure(outletsOf(home, settings, start), name, error);
  const release = await takeLock(home, announce);
  const callOff = startWatchdog(home, name);
  const letSleep = stayAwake();
  const night = { ...openNight(home, orders, crew, options), isSupervising: true, revise: options.revise };
  let halt: Halt | undefined;
  try {
    for (const agent of await supplyHooks(Object.values(crew), home))
      night.view.say(
        `${agent} would not say how to trust the hooks of Elves, so it may run without the guard. Update it.`,
        'red',
      );
    grantCaches(night);
    halt = await runNight(night, options);
    return outcomeOf(night, halt, Boolean(job));
  } catch (error) {
    if (!halt) await announce(error);
    throw error;
  } finally {
    callOff();
    night.view.close();
    letSleep();
    endRunners(night);
    endOwnChildren();
    // Where the stop could not be written down, the lock that is left behind tells `status` of it.
    if (!halt || lastGoodSession(home)?.state !== 'running') release();
    // A step that a signal cut short would otherwise go on, and start its gates again.
    if (night.ending.signal.reason?.signal) setImmediate(() => process.exit());
  }
}
