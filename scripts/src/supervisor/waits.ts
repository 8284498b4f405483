// Waiting, which costs no tokens. One hold on an agent serves every worktree, since they share the account.
import { setTimeout as sleep } from 'node:timers/promises';
import type { Failure } from '../hosts/headless';
import { watch } from '../run/publish/pull-request/watch';
import { addEvent } from '../run/session/events';
import { enterPhase, timeLeft } from '../run/session/pacing';
import { lastGoodSession, type Run, updateSession } from '../run/session/store';
import { MINUTE, nowIso, SECOND } from '../system/clock';
import { ElvesError, EXIT } from '../system/errors';
import type { Agent } from './agents';
import { type Hold, halt, type Night } from './night';
import { clockTime } from './panel';

const LONGEST_BACKOFF = 15 * MINUTE;
const MAX_STREAK = 30;
const POLL_SECONDS = 90;

/** A limit that names no time to come is backed off from, as an overload is. */
export function holdUntil({ resetsAt = 0 }: Failure, streak: number, firstMs: number, now: number): number {
  if (resetsAt > now) return resetsAt + SECOND;
  return now + Math.min(firstMs * 2 ** (streak - 1), Math.max(firstMs, LONGEST_BACKOFF));
}

export function holdAgent(night: Night, agent: Agent, failure: Failure, why: string): void {
  const now = Date.now();
  const before = night.holds.get(agent.name);
  const streak = (before?.streak ?? 0) + (before && before.until > now ? 0 : 1);
  if (streak > MAX_STREAK) halt(night, `${why} That is ${MAX_STREAK} times in a row.`, EXIT.outside);
  const until = Math.max(before?.until ?? 0, holdUntil(failure, streak, night.orders.backoff_seconds * SECOND, now));
  night.holds.set(agent.name, { until, why, streak });
}

export function liftHold(night: Night, agent: Agent): void {
  if ((night.holds.get(agent.name)?.until ?? 0) <= Date.now()) night.holds.delete(agent.name);
}

/** With the deadline brought forward, the step machine ends the run as it does whenever time is up. */
function wrapUp(run: Run, batch: number | null, { until, why }: Hold): Promise<void> {
  return updateSession(run, (session) => {
    if (timeLeft(session, Date.now()) <= 0) return;
    const times = `${clockTime(until)}, past the deadline of ${clockTime(Date.parse(session.deadline ?? ''))}`;
    addEvent(session, 'wait', `${why} The wait would last until ${times}, so the run ends now.`, batch);
    session.deadline = nowIso();
  });
}

function isWanted({ home }: Run): boolean {
  const session = lastGoodSession(home);
  return session?.state !== 'running' || session.checkpoints.some((time) => Date.parse(time) <= Date.now());
}

/** Sits out the agent's hold, or as much of it as passes before the run needs something else. False if there is none. */
export async function sitOut(night: Night, run: Run, agent: Agent, batch: number | null): Promise<boolean> {
  const hold = night.holds.get(agent.name);
  if (!hold || hold.until <= Date.now()) return false;
  if (timeLeft(run.session, hold.until) <= 0) {
    await wrapUp(run, batch, hold);
    return true;
  }
  const until = new Date(hold.until).toISOString();
  await updateSession(run, (session) => {
    enterPhase(session.batches[(batch ?? 0) - 1], 'waiting');
    if (session.events.some((event) => event.until === until && event.batch === batch)) return;
    addEvent(session, 'wait', `${hold.why} Waiting until ${clockTime(hold.until)}.`, batch, { until });
  });
  night.view.doing(run, batch, `waiting until ${clockTime(hold.until)}`, { quiet: true });
  // In short sleeps and by the wall clock, since a timer stands still while the machine sleeps.
  do await sleep(Math.min(2 * SECOND, Math.max(0, hold.until - Date.now())), null, { signal: night.ending.signal });
  while (Date.now() < hold.until && !isWanted(run));
  await updateSession(run, (session) => {
    const waiting = session.batches[(batch ?? 0) - 1];
    if (session.state === 'running' && waiting?.phases.at(-1)?.name === 'waiting')
      enterPhase(waiting, waiting.phases.at(-2)?.name ?? 'implement');
  });
  return true;
}

/** Waits a while for the pull request's checks and bots, or for GitHub itself. */
export async function awaitPullRequest(night: Night, run: Run, batch: number | null): Promise<void> {
  night.view.doing(run, batch, 'waiting for the pull request', {});
  // An outage is in the reading, from which the step machine decides what follows.
  await watch(run, POLL_SECONDS).catch((error: unknown) => {
    if (!(error instanceof ElvesError)) throw error;
  });
  await sleep(SECOND, null, { signal: night.ending.signal });
}
