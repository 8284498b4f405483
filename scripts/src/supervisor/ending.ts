// However a supervisor ends, the person hears of it.
import { spawn } from 'node:child_process';
import { setTimeout as sleep } from 'node:timers/promises';
import { type Outlets, sendNotification } from '../notify/send';
import { stopRun } from '../run/lifecycle/stop';
import { markStopped } from '../run/publish/announce-stop';
import { notifyFrom } from '../run/publish/notify';
import { lastGoodSession, openRun } from '../run/session/store';
import type { Settings } from '../schemas/config';
import { SECOND } from '../system/clock';
import { ElvesError, EXIT, messageOf } from '../system/errors';
import { OWN_GROUP } from '../system/platform';
import { skillPath } from '../system/skill';
import { Halt, type Night } from './night';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
/** Long enough for an agent to be ended politely and then by force. */
const UNWIND_MS = 4 * SECOND;

/** Node undoes what nohup sets, so a supervisor that writes to no terminal has to outlive one by itself. */
export function outliveTerminal(): void {
  if (!process.stdout.isTTY) process.on('SIGHUP', () => {});
}

/** After a signal the work is given a moment to unwind. Every command can be killed, so what is left is dropped. */
export async function untilInterrupted<T>(night: Night, work: Promise<T>): Promise<T> {
  const wasOnTerminal = process.stdout.isTTY;
  let giveUp: (reason: unknown) => void;
  const givenUp = new Promise<never>((_resolve, reject) => {
    giveUp = reject;
  });
  const interrupt = (name: NodeJS.Signals): void => {
    if (name === 'SIGHUP' && !wasOnTerminal) return;
    night.ending.abort(new Halt(`The supervisor was ended by ${name}.`, EXIT.no, name));
    sleep(UNWIND_MS, null, { ref: false }).then(() => giveUp(night.ending.signal.reason));
  };
  for (const name of SIGNALS) process.on(name, interrupt);
  try {
    return await Promise.race([work, givenUp]);
  } finally {
    // A second Ctrl-C must not cut short the record of the first.
    if (!night.ending.signal.aborted) for (const name of SIGNALS) process.off(name, interrupt);
  }
}

/**
 * A process that is killed outright can tell nobody. This shell waits on a pipe from it, and notifies if the pipe
 * closes while the shell still lives. Returns the way to call it off.
 */
export function startWatchdog(home: string, title: string): () => void {
  const words = [`Elves stopped: ${title}`, `The supervisor in ${home} was killed. The same command carries on.`];
  const notify = [process.execPath, skillPath('scripts/elves'), 'notify', '--', ...words];
  const shell = spawn('sh', ['-c', 'read _ || exec "$@"', 'sh', ...notify], {
    cwd: home,
    stdio: ['pipe', 'ignore', 'ignore'],
    ...OWN_GROUP,
  }).on('error', () => {});
  return () => void shell.kill('SIGKILL');
}

/** The record may be just what failed, as on a full disk, so the message does not depend on it. */
export async function recordHalt({ home, view }: Night, { message, signal }: Halt): Promise<void> {
  let body = message;
  try {
    const run = await openRun(home);
    // After a signal there may be no time to wait for a push.
    if (!signal) return void (await stopRun(run, message));
    await markStopped(run, message);
  } catch (error) {
    const trouble = `The stop could not be recorded in full: ${messageOf(error)}`;
    view.say(trouble, 'red');
    body = `${message}\n${trouble}`;
  }
  // Whoever pressed Ctrl-C is at the keyboard.
  if (signal !== 'SIGINT')
    await notifyFrom(home, { title: `Elves stopped: ${lastGoodSession(home)?.title ?? home}`, body });
}

/** For news that belongs to no run. The command prints it too, and under --no-push that is all. */
export const outletsOf = (root: string, settings: Settings, { noPush }: { noPush?: boolean }): Outlets => ({
  root,
  settings,
  isPrinted: true,
  env: noPush ? {} : undefined,
});

/** For a run that never began. Gates, an install or a planner may have taken long, and the person gone to bed. */
export async function announceFailure(outlets: Outlets, name: string, error: unknown): Promise<void> {
  const isSeen =
    error instanceof Halt ? error.signal === 'SIGINT' : error instanceof ElvesError && error.code === EXIT.usage;
  if (isSeen) return;
  const notification = { title: `Elves could not run ${name}`, body: messageOf(error) };
  await sendNotification(notification, outlets);
}
