// `elves pr open` and `elves pr poll`.

import { setTimeout as sleep } from 'node:timers/promises';
import { MINUTE, SECOND } from '../../../system/clock';
import { badInput, ElvesError, EXIT } from '../../../system/errors';
import { missingAnswers, missingNews } from '../../requirements/pull-request-missing';
import { type Failure, type Reading, usesPullRequest } from '../../requirements/pull-request-reading';
import { currentBatch } from '../../session/batches';
import { timeLeft } from '../../session/pacing';
import type { Run } from '../../session/store';
import { describeFailure } from './describe';
import { type Polled, pollOnce } from './poll';

const LONGEST_INTERVAL = 20 * SECOND;
/** Waking sooner than a rate limit ends sends no request, and lets the deadline be noticed. */
const LONGEST_BACKOFF = 2 * MINUTE;

export function requirePullRequest(run: Run): void {
  if (!usesPullRequest(run)) throw badInput('This run is local, so it has no pull request.', 'elves next');
}

export function errorOf(failure: Failure, fix = 'elves next'): ElvesError {
  const code = failure.kind === 'ended' ? EXIT.no : EXIT.outside;
  return new ElvesError(`${describeFailure(failure)}\n→ ${fix}`, code, {
    failure: failure.kind,
    retry_at: failure.retry_at,
  });
}

/** In a batch there is other work to do during an outage. After the last there is none. */
function isWorthWaiting({ session }: Run, reading: Reading): boolean {
  const now = Date.now();
  const news = missingNews(reading, now, currentBatch(session) ? 'batch' : 'branch');
  const mayCome = news.some(({ id }) => id === 'awaited' || id === 'unpolled');
  return mayCome && missingAnswers(session, reading).length === 0 && timeLeft(session, now) > 0;
}

/** Polls until there is something to do or nothing to wait for, for `seconds` at most. */
export async function watch(
  run: Run,
  seconds: number,
): Promise<{ reading: Reading; strangers: Polled['strangers']; waiting: boolean }> {
  requirePullRequest(run);
  const limit = Date.now() + seconds * SECOND;
  for (let interval = 2 * SECOND; ; interval = Math.min(2 * interval, LONGEST_INTERVAL)) {
    let polled: Polled | undefined;
    const reading = await pollOnce(run, {
      work: async (fresh) => {
        polled = fresh;
      },
    });
    const waiting = isWorthWaiting(run, reading);
    if (!waiting || Date.now() >= limit) {
      if (reading.failure) throw errorOf(reading.failure);
      return { reading, strangers: polled?.strangers ?? [], waiting };
    }
    const backoff = Math.min(Date.parse(reading.failure?.retry_at ?? '') - Date.now() || 0, LONGEST_BACKOFF);
    await sleep(Math.min(Math.max(interval, backoff), limit - Date.now()));
  }
}
