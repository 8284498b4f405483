// A lock between processes. It names its holder, so one left by a killed process is taken over at once.
import fs from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { SECOND } from './clock';
import { ElvesError, EXIT, errnoOf } from './errors';
import { readState } from './layout';
import { checkProcess, markProcess, type ProcessMark } from './platform';

const ageOf = (file: string): number =>
  Date.now() - (fs.statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? Date.now());

/** A holder touches its lock as it works, for those who cannot see it: from another sandbox, or with no `ps`. */
const TOUCH_MS = 5 * SECOND;
const UNTOUCHED_MS = 60 * SECOND;

function create(file: string): boolean {
  let fd: number;
  try {
    fd = fs.openSync(file, 'wx');
  } catch (error) {
    if (errnoOf(error) === 'EEXIST') return false;
    throw error;
  }
  try {
    fs.writeSync(fd, JSON.stringify(markProcess(process.pid)));
    return true;
  } catch (error) {
    // On a full disk the file is made and stays empty.
    fs.rmSync(file, { force: true });
    throw error;
  } finally {
    fs.closeSync(fd);
  }
}

function isAbandoned(file: string): boolean {
  const holder = readState<ProcessMark>(file);
  if (!holder) return ageOf(file) > 5 * SECOND;
  const standing = checkProcess(holder);
  if (standing === 'foreign' || standing === 'unknown') return ageOf(file) > UNTOUCHED_MS;
  // A holder that let go and ended since we read the file is not the one that is named there now.
  return standing === 'gone' && readState<ProcessMark>(file)?.pid === holder.pid;
}

/** When the holder was last known to be at work, if it has gone without letting go. */
export const abandonedAt = (file: string): number | undefined =>
  isAbandoned(file) ? fs.statSync(file, { throwIfNoEntry: false })?.mtimeMs : undefined;

function hold(file: string): () => void {
  const timer = setInterval(() => fs.utimes(file, new Date(), new Date(), () => {}), TOUCH_MS).unref();
  return () => {
    clearInterval(timer);
    fs.rmSync(file, { force: true });
  };
}

/** Takes the lock if it is free, and returns the way to let it go. */
export function tryLock(file: string): (() => void) | undefined {
  if (isAbandoned(file)) {
    // Two processes can both find it abandoned; the second must not remove the lock that the first then takes.
    const turn = `${file}.takeover`;
    if (isAbandoned(turn)) fs.rmSync(turn, { force: true });
    if (!create(turn)) return undefined;
    if (isAbandoned(file)) fs.rmSync(file, { force: true });
    fs.rmSync(turn, { force: true });
  }
  return create(file) ? hold(file) : undefined;
}

/** Runs `work` under the lock. It is not re-entrant. */
export async function withLock<T>(file: string, work: () => T | Promise<T>, waitMs = 90 * SECOND): Promise<T> {
  const limit = performance.now() + waitMs;
  for (;;) {
    const release = tryLock(file);
    if (release) {
      try {
        return await work();
      } finally {
        release();
      }
    }
    if (performance.now() > limit)
      throw new ElvesError('Another Elves command is still at work. Call again.', EXIT.running);
    await sleep(10 + Math.random() * 30);
  }
}
