// The work that the detached runner has in hand. A worktree has at most one job.
import type { Bookkeeping } from '../system/content';
import { readState, statePath, writableStatePath } from '../system/layout';
import { endGroup, isAlive, type ProcessMark } from '../system/platform';
import { localPath, saveJson } from './local';
import type { Gate } from './types';

export interface Job {
  id: string;
  gates: Gate[];
  bookkeeping: Bookkeeping;
  /** The content id as the runner last saw it. */
  content: string;
  /** These are the gates before any work, and they must leave the tree as they found it. */
  isBaseline?: boolean;
  runner: ProcessMark;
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

/** Receipts and logs, which are written only between gates. */
export const gatesPath = (root: string, ...parts: string[]): string => statePath(root, 'gates', ...parts);
export const writableGatesPath = (root: string, ...parts: string[]): string =>
  writableStatePath(root, 'gates', ...parts);
export const saveState = (root: string, name: string, value: unknown): void =>
  saveJson(writableGatesPath(root, name), value);

/** What is written while a gate runs. It is not in `.elves/`, which a gate that cleans ignored files deletes. */
export const jobPath = (root: string, ...parts: string[]): string => localPath(root, 'gates', ...parts);

/** The order to end has a file of its own, so that a runner that no signal reaches cannot write over it. */
const ENDED_FILE = 'ended.json';

export function readJob(root: string): Job | undefined {
  const job = readState<Job>(jobPath(root, 'job.json'));
  if (!job?.runner) return undefined;
  const isCalledOff = !job.ended && readState<string>(jobPath(root, ENDED_FILE)) === job.id;
  return isCalledOff ? { ...job, groups: [], active: {}, ended: true } : job;
}

export const saveJob = (root: string, job: Job): void => saveJson(jobPath(root, 'job.json'), job);

export const isRunning = (job: Job): boolean => !job.ended && isAlive(job.runner);

/** Ends an unfinished job's runner, gates and servers, whether or not the runner still lives. */
export function endJob(root: string, job: Job): void {
  if (job.ended) return;
  endGroup(job.runner);
  // The runner may have started another gate since `job` was read.
  const latest = readJob(root);
  for (const group of (latest?.id === job.id ? latest : job).groups) endGroup(group);
  saveJson(jobPath(root, ENDED_FILE), job.id);
}
