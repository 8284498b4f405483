// The work that the detached runner has in hand. A worktree has at most one job.
import fs from 'node:fs';
import os from 'node:os';
import type { Bookkeeping } from '../system/content';
import { readState, statePath, writableStatePath } from '../system/layout';
import { isAlive, killGroup, type ProcessMark } from '../system/process';
import type { Gate } from './types';

export interface Job {
  id: string;
  gates: Gate[];
  bookkeeping: Bookkeeping;
  /** The content id as the runner last saw it. */
  content: string;
  runner: ProcessMark;
  /** The machine's uptime at the start. A smaller one later means a reboot, after which process ids mean nothing. */
  uptime: number;
  /** The process groups of the gates and servers that are running. */
  groups: ProcessMark[];
  /** When each running command began, by its key. */
  active: Record<string, string>;
  /** The keys of the commands that have no more to do. */
  done: string[];
  ended: boolean;
  /** How many jobs in a row were given up before this one, because the content moved or the runner died. */
  restarts: number;
}

export const gatesPath = (root: string, ...parts: string[]): string => statePath(root, 'gates', ...parts);
export const writableGatesPath = (root: string, ...parts: string[]): string =>
  writableStatePath(root, 'gates', ...parts);

/** Replaces a state file whole. `next` loads this module, so it does without `system/text`. */
export function saveState(root: string, name: string, value: unknown): void {
  const file = writableGatesPath(root, name);
  fs.writeFileSync(`${file}.${process.pid}`, JSON.stringify(value), { mode: 0o600 });
  fs.renameSync(`${file}.${process.pid}`, file);
}

export function readJob(root: string): Job | undefined {
  const job = readState<Job>(gatesPath(root, 'job.json'));
  return job?.runner ? job : undefined;
}

export const saveJob = (root: string, job: Job): void => saveState(root, 'job.json', job);

const isOfThisBoot = (job: Job): boolean => os.uptime() >= job.uptime;

export const isRunning = (job: Job): boolean => !job.ended && isOfThisBoot(job) && isAlive(job.runner);

/** A group outlives its leader, so only an id that now belongs to another process is spared. */
function endGroup(mark: ProcessMark): void {
  if (isAlive(mark) || !isAlive({ pid: mark.pid })) killGroup(mark.pid);
}

/** Ends an unfinished job's runner, gates and servers, whether or not the runner still lives. */
export function endJob(root: string, job: Job): void {
  if (job.ended) return;
  if (isOfThisBoot(job)) {
    endGroup(job.runner);
    // The runner may have started another gate since `job` was read.
    for (const group of (readJob(root) ?? job).groups) endGroup(group);
  }
  saveJob(root, { ...job, groups: [], active: {}, ended: true });
}
