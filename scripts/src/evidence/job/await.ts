// Asks for the experiments and waits for them.
import { spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Challenge } from '../../schemas/evidence';
import { SECOND } from '../../system/clock';
import { withLock } from '../../system/lock';
import { isAlive, markProcess } from '../../system/platform';
import { skillPath } from '../../system/skill';
import { unmeasuredChallenge } from '../conclude';
import { measure, needsNoRun } from '../measure';
import { keyOf, type Order } from '../types';
import { endJob, evidencePath, type Job, readJob, readProgress, save } from './job';

const POLL_MS = 50;
const MOST_DEATHS = 2;

export interface Request {
  root: string;
  order: Order;
  deadline?: number;
  isFresh: boolean;
  waitSeconds: number;
}

export type Answer = { result: Challenge } | { result?: undefined; runs: number; endsAt?: number };

function launch({ root, order, deadline, isFresh }: Request, deaths: number): Job | undefined {
  const id = randomBytes(4).toString('hex');
  const program = skillPath('scripts/dist/experiment-runner.cjs');
  const child = spawn(process.execPath, [program, root, id], {
    cwd: root,
    detached: true,
    windowsHide: true,
    stdio: 'ignore',
  });
  child.on('error', () => {}).unref();
  if (!child.pid) return undefined;
  const job = { id, key: keyOf(order), order, deadline, isFresh, runner: markProcess(child.pid), deaths };
  save(root, 'job', job);
  return job;
}

/** Hands over the result if it is in; otherwise sees that a runner is at work on this order. */
function advance(request: Request): Job | Challenge {
  const { root, order, isFresh } = request;
  const last = readJob(root);
  const job = last?.key === keyOf(order) && (last.isFresh || !isFresh) ? last : undefined;
  const isRunning = job !== undefined && isAlive(job.runner);
  const result = job && readProgress(root, job)?.result;
  // What stood in the way may be outside the content, such as a missing install. A fresh result, too, is so only once.
  if (result?.evidence === 'unmeasured') endJob(root, job);
  else if (result) save(root, 'job', { ...job, isFresh: false });
  if (result || isRunning) return result ?? (job as Job);
  endJob(root, last);
  const deaths = job ? job.deaths + 1 : 0;
  const reason = 'The runner of the experiments kept ending early, as it does where a host ends background processes';
  return (deaths <= MOST_DEATHS && launch(request, deaths)) || unmeasuredChallenge(order.head, reason);
}

export async function awaitExperiments(request: Request): Promise<Answer> {
  const { root, order, waitSeconds } = request;
  if (needsNoRun(root, order)) return { result: await measure(root, order) };
  const limit = performance.now() + waitSeconds * SECOND;
  for (;;) {
    const job = await withLock(evidencePath(root, 'lock'), () => advance(request));
    if ('evidence' in job) return { result: job };
    const isAtWork = (): boolean =>
      readJob(root)?.id === job.id && isAlive(job.runner) && !readProgress(root, job)?.result;
    while (performance.now() < limit && isAtWork()) await sleep(POLL_MS);
    // Two callers with different orders would otherwise end each other's runner for ever.
    const isReplaced = readJob(root)?.key !== job.key;
    const { runs = 0, endsAt } = readProgress(root, job) ?? {};
    if (isReplaced || isAtWork()) return { runs, endsAt };
  }
}
