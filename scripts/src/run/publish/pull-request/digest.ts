// From a snapshot of the pull request to a reading: what is open, and what is worth waiting for. Pure.
import { baseHasCi, checksOf, isCi } from '../../../github/checks';
import { answerKey, type Item, keysCoveredBy } from '../../../github/feedback';
import { type Reviewer, reviewersOf } from '../../../github/reviewers';
import type { Snapshot } from '../../../github/snapshot';
import type { Settings } from '../../../schemas/config';
import type { CiState } from '../../../schemas/pull-request';
import type { ReviewComment } from '../../../schemas/session';
import { MINUTE, SECOND } from '../../../system/clock';
import { listSome } from '../../../system/strings';
import type { Reading } from '../../requirements/pull-request-reading';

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

/** Skipped checks, and a review bot's, show nothing of the work. */
const ciRan = ({ checks }: Reading): boolean => checks.some((check) => isCi(check) && check.state !== 'skipped');

/** What CI says of the latest work. No news is never a pass. */
export function ciStateOf(reading: Reading): CiState | undefined {
  const { latest, checks, failure } = reading;
  const has = (state: string): boolean =>
    checks.some((check) => check.state === state && !check.inherited && (state === 'failed' || isCi(check)));
  if (reading.isEarly || failure?.kind === 'ended') return undefined;
  if (failure) return latest.settledOn ? 'passed' : 'unreachable';
  if (reading.isCurrent && reading.conflicts) return 'conflict';
  if (reading.isCurrent && has('failed')) return 'failed';
  if (reading.checksHidden) return 'hidden';
  if (latest.settledOn) return 'passed';
  if (!reading.isCurrent) return reading.hadChecks ? 'pending' : 'none';
  if (has('held')) return 'approval';
  if (has('pending')) return 'pending';
  return ciRan(reading) ? 'passed' : reading.hadChecks ? 'absent' : 'none';
}

function awaitedChecks(reading: Reading, { after, wait }: Patience): Waits {
  const { latest, isCurrent, checks, hadChecks, conflicts, checksHidden } = reading;
  const grace = after(latest.since, Math.min(GRACE, wait));
  const pending = checks.filter(({ state }) => state === 'pending').map(({ name }) => name);
  if (!isCurrent) return [{ what: 'GitHub to show the last push', until: grace }];
  const mayBegin = hadChecks && !conflicts && !checksHidden && !checks.some(isCi);
  if (mayBegin && pending.length === 0) return [{ what: 'the checks to begin', until: grace }];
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
  { now, deadline, hasWorkflow }: { now: number; deadline: string | null; hasWorkflow?: boolean },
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
    hadChecks: Boolean(before.hadChecks || hasWorkflow || checks.some(isCi) || baseHasCi(snapshot)),
    conflicts: snapshot.conflicts,
    isEarly: undefined,
    reviewers,
    quiet: reviewers.filter(isQuiet).map(({ login }) => login),
    failure: undefined,
  };
  const bots = awaitedBots(reading, botsUntil);
  // A push of bookkeeping alone starts the checks again, on content that they have passed.
  if (reading.isCurrent && latest.settledOn && latest.settledOn !== snapshot.head) return { ...reading, awaited: bots };
  const forChecks = awaitedChecks(reading, { after, wait });
  const isGreen = ciRan(reading) && ciStateOf({ ...reading, latest: { ...latest, settledOn: undefined } }) === 'passed';
  const settledOn = forChecks.length === 0 && isGreen ? snapshot.head : undefined;
  return { ...reading, latest: { ...latest, settledOn }, awaited: [...forChecks, ...bots] };
}
