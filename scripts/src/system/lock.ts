// A lock between processes. It names its holder, so one left by a killed process is taken over at once.
import fs from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { SECOND } from './clock';
import { ElvesError, EXIT, errnoOf } from './errors';
import { readState } from './layout';
import { isAlive, markOf, type ProcessMark } from './process';

const ageOf = (file: string): number =>
  Date.now() - (fs.statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? Date.now());

const FOREIGN_LOCK_AGE = 60 * SECOND;

/** A sandbox may have process ids of its own, which say nothing outside it. */
const idSpace = (): string | undefined =>
  fs.existsSync('/proc/self/ns/pid') ? fs.readlinkSync('/proc/self/ns/pid') : undefined;

function create(file: string): boolean {
  try {
    fs.writeFileSync(file, JSON.stringify({ ...markOf(process.pid), space: idSpace() }), { flag: 'wx' });
    return true;
  } catch (error) {
    if (errnoOf(error) === 'EEXIST') return false;
    throw error;
  }
}

function isAbandoned(file: string): boolean {
  const holder = readState<ProcessMark & { space?: string }>(file);
  if (!holder) return ageOf(file) > 5 * SECOND;
  if (holder.space !== undefined && holder.space !== idSpace()) return ageOf(file) > FOREIGN_LOCK_AGE;
  // A holder that let go and ended since we read the file is not the one that is named there now.
  return !isAlive(holder) && readState<ProcessMark>(file)?.pid === holder.pid;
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
  return create(file) ? () => fs.rmSync(file, { force: true }) : undefined;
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
