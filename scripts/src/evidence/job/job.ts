// The work that the detached runner has in hand. A worktree has at most one job.
import fs from 'node:fs';
import path from 'node:path';
import type { Challenge } from '../../schemas/evidence';
import { readState, statePath, writableStatePath } from '../../system/layout';
import { endGroup, type ProcessMark } from '../../system/platform';
import type { Order } from '../types';

export const COPY_PREFIX = 'elves-copy-';

/** Written only by the commands that wait, under the lock. */
export interface Job {
  id: string;
  key: string;
  order: Order;
  deadline?: number;
  isFresh: boolean;
  runner: ProcessMark;
  /** How many runners have died on this order before. */
  deaths: number;
}

/** Written only by the runner. */
export interface Progress {
  job: string;
  folder?: string;
  group?: ProcessMark;
  runs: number;
  /** When the budget ends, once that is known. */
  endsAt?: number;
  result?: Challenge;
}

export const evidencePath = (root: string, name: string): string => writableStatePath(root, 'evidence', name);

export function save(root: string, name: 'job' | 'progress', value: Job | Progress): void {
  const file = evidencePath(root, `${name}.json`);
  fs.writeFileSync(`${file}.${process.pid}`, JSON.stringify(value), { mode: 0o600 });
  fs.renameSync(`${file}.${process.pid}`, file);
}

export const readJob = (root: string): Job | undefined => readState(statePath(root, 'evidence', 'job.json'));

export function readProgress(root: string, job: Job): Progress | undefined {
  const progress = readState<Progress>(statePath(root, 'evidence', 'progress.json'));
  return progress?.job === job.id ? progress : undefined;
}

/** The name is checked, since the path may have been read from a file. */
export function removeCopy(folder?: string): void {
  try {
    if (folder && path.basename(folder).startsWith(COPY_PREFIX))
      fs.rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  } catch {
    // What a test made unremovable is left to the system, which empties its temporary folder.
  }
}

/** Ends the runner and its test, and removes the copy. A runner that no signal reaches ends when its job is gone. */
export function endJob(root: string, job = readJob(root)): void {
  if (!job) return;
  fs.rmSync(evidencePath(root, 'job.json'), { force: true });
  if (readProgress(root, job)?.result) return;
  endGroup(job.runner);
  const { group, folder } = readProgress(root, job) ?? {};
  if (group) endGroup(group);
  removeCopy(folder);
}
