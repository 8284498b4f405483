// The parts of a session that are fixed when a run begins.

import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { readConstitution } from '../../review/constitution';
import type { Session } from '../../schemas/session';
import { HOUR, today } from '../../system/clock';
import { git } from '../../system/git';
import { CONSTITUTION_PATHS } from '../../system/layout';
import { findFile, readText } from '../../system/text';
import { archivedRuns } from '../session/archive';
import { planHash, todoFile } from '../session/bookkeeping';
import { batchSeconds } from '../session/pacing';
import { undoneScoutItems } from '../session/scout-items';
import { parseUntil } from '../session/until';

const EARLIER_TIMINGS = 9;

export interface TimeOptions {
  until?: string;
  checkpoint?: string[];
  openEnded?: boolean;
}

export const newSessionId = (): string => `${today().replaceAll('-', '')}-${randomBytes(3).toString('hex')}`;

/** In an open-ended run a time is a checkpoint, never an end. */
export function timesOf(
  { until, checkpoint = [], openEnded }: TimeOptions,
  hours: number,
): Pick<Session, 'run_mode' | 'budget_from' | 'deadline' | 'checkpoints'> {
  const now = new Date();
  const checkpoints = [...checkpoint, ...(openEnded && until ? [until] : [])]
    .map((time) => parseUntil(time, now))
    .sort();
  const deadline = until ? parseUntil(until, now) : new Date(now.getTime() + hours * HOUR).toISOString();
  return {
    run_mode: openEnded ? 'open-ended' : 'finite',
    budget_from: now.toISOString(),
    deadline: openEnded ? null : deadline,
    checkpoints,
  };
}

function findConstitution(root: string, project: string): Session['constitution'] {
  const names = [project, '.'].flatMap((folder) => CONSTITUTION_PATHS.map((name) => path.posix.join(folder, name)));
  const [file] = names.flatMap((name) => findFile(root, name) ?? []);
  if (!file) return null;
  const { intentions, unfilled } = readConstitution(readText(path.join(root, file)));
  return { path: file, unfilled, intentions: unfilled ? [] : intentions };
}

/** The plan and the constitution as the person left them, and what earlier runs hand on. */
export function readStartingPoint(
  root: string,
  planFiles: string[],
  project = '.',
): Pick<Session, 'plan_hash' | 'plan_blobs' | 'constitution' | 'earlier_batch_seconds' | 'earlier_scout_items'> {
  const earlier = archivedRuns(root);
  const hasTodo = fs.existsSync(path.join(root, todoFile(root, planFiles)));
  return {
    plan_hash: planHash(root, planFiles),
    plan_blobs: planFiles.map((file) => git(root, ['hash-object', '-w', '--', file])),
    constitution: findConstitution(root, project),
    earlier_scout_items: earlier[0] && !hasTodo ? undoneScoutItems(earlier[0]) : [],
    earlier_batch_seconds: earlier.flatMap((session) => batchSeconds(session).reverse()).slice(0, EARLIER_TIMINGS),
  };
}
