// From a snapshot of the pull request to a reading: what is open, and what is worth waiting for. Pure.
import { checksOf } from '../../../github/checks';
import { answerKey, type Item, keysCoveredBy } from '../../../github/feedback';
import { type Reviewer, reviewersOf } from '../../../github/reviewers';
import type { Snapshot } from '../../../github/snapshot';
import type { Settings } from '../../../schemas/config';
import type { ReviewComment } from '../../../schemas/session';
import { MINUTE, SECOND } from '../../../system/clock';
import { listSome } from '../../../system/strings';
import type { Reading } from '../../proof/pull-request-reading';

/** How long GitHub gets to notice a push, and to queue its checks. */
const GRACE = MINUTE;

export function isRecordedIn(ledger: ReviewComment[]): (item: Item) => boolean {
  const keys = new Set(ledger.flatMap(({ id, version = '' }) => keysCoveredBy(answerKey({ id: String(id), version }))));
  return (item) => keys.has(answerKey(item));
}

/** An answer that is on GitHub counts even without a record, as in a pull request adopted from an earlier run. */
export function unanswered(items: Item[], ledger: ReviewComment[]): Item[] {
  const isRecorded = isRecordedIn(ledger);
  return items.filter((item) => !isRecorded(item) && !(item.replied && (item.resolved || item.type !== 'thread')));
}

type Waits = Reading['awaited'];

interface Patience {
  /** The time that lies `ms` after `from`, or the run's deadline if that is sooner. */
  after(from: string, ms: number): string;
  wait: number;
}

function awaitedChecks({ latest, isCurrent, checks, hadChecks }: Reading, { after, wait }: Patience): Waits {
  const grace = after(latest.since, Math.min(GRACE, wait));
  const pending = checks.filter(({ state }) => state === 'pending').map(({ name }) => name);
  if (!isCurrent) return [{ what: 'GitHub to show the last push', until: grace }];
  if (checks.length === 0 && hadChecks) return [{ what: 'the checks to begin', until: grace }];
  return pending.length > 0 ? [{ what: `the checks ${listSome(pending)}`, until: after(latest.since, wait) }] : [];
}

/** A paused or quiet bot is waited for only once it has been asked. */
function awaitedBots({ latest, reviewers, quiet }: Reading, until: string): Waits {
  return reviewers
    .filter(
      ({ login, state }) => state !== 'reviewed' && (latest.askedAt || (state === 'awaited' && !quiet.includes(login))),
    )
    .map(({ login }) => ({ what: `a review by ${login}`, until }));
}

/** `before` has the latest push in it already. */
export function digest(
  before: Reading,
  snapshot: Snapshot,
  settings: Settings['pull_request'],
  { now, deadline }: { now: number; deadline: string | null },
): Reading {
  const { latest } = before;
  const end = deadline ? Date.parse(deadline) : Infinity;
  const wait = settings.wait_seconds * SECOND;
  const after = (from: string, ms: number): string => new Date(Math.min(Date.parse(from) + ms, end)).toISOString();
  const botsUntil = after(latest.askedAt ?? latest.since, wait);
  const checks = checksOf(snapshot);
  const reviewers = reviewersOf(snapshot, checks, latest, settings.bots);
  const isQuiet = ({ login, state }: Reviewer): boolean =>
    state !== 'reviewed' && (before.quiet.includes(login) || (state === 'awaited' && Date.parse(botsUntil) <= now));
  const reading: Reading = {
    ...before,
    isCurrent: latest.heads.includes(snapshot.head),
    checks,
    checksHidden: snapshot.checksHidden,
    hadChecks: before.hadChecks || checks.length > 0,
    reviewers,
    quiet: reviewers.filter(isQuiet).map(({ login }) => login),
    failure: undefined,
  };
  const bots = awaitedBots(reading, botsUntil);
  // A push of bookkeeping alone starts the checks again, on content that they have passed.
  if (reading.isCurrent && latest.settledOn && latest.settledOn !== snapshot.head) return { ...reading, awaited: bots };
  const forChecks = awaitedChecks(reading, { after, wait });
  const isGreen = checks.length > 0 && checks.every(({ state, inherited }) => state !== 'failed' || inherited);
  const settledOn = forChecks.length === 0 && isGreen ? snapshot.head : undefined;
  return { ...reading, latest: { ...latest, settledOn }, awaited: [...forChecks, ...bots] };
}
