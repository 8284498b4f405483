// From a snapshot of the pull request to a reading: what is open, and what is worth waiting for. Pure.
import { checksOf } from '../../github/checks';
import { answerKey, type Item, keysCoveredBy } from '../../github/feedback';
import { reviewersOf } from '../../github/reviewers';
import type { Snapshot } from '../../github/snapshot';
import type { Settings } from '../../schemas/config';
import type { ReviewComment } from '../../schemas/session';
import { MINUTE, SECOND } from '../../system/clock';
import { listSome } from '../../system/strings';
import type { Reading } from './reading';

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

/** `before` has the latest push in it already. */
export function digest(before: Reading, snapshot: Snapshot, settings: Settings['pull_request'], now: number): Reading {
  const { latest } = before;
  const wait = settings.wait_seconds * SECOND;
  const isCurrent = latest.heads.includes(snapshot.head);
  const checks = checksOf(snapshot);
  const reviewers = reviewersOf(snapshot, checks, latest, settings.bots);
  const after = (ms: number, from = latest.since): string => new Date(Date.parse(from) + ms).toISOString();
  const grace = after(Math.min(GRACE, wait));

  const pending = checks.filter(({ state }) => state === 'pending').map(({ name }) => name);
  const forChecks = [
    ...(isCurrent ? [] : [{ what: 'GitHub to show the last push', until: grace }]),
    ...(checks.length === 0 && before.hadChecks ? [{ what: 'the checks to begin', until: grace }] : []),
    ...(pending.length > 0 ? [{ what: `the checks ${listSome(pending)}`, until: after(wait) }] : []),
  ];
  // A push of bookkeeping alone starts the checks again, on content that they have passed.
  const isSettled = latest.settledOn !== undefined && latest.settledOn !== snapshot.head;
  const allIn =
    forChecks.length === 0 &&
    checks.length > 0 &&
    checks.every(({ state, inherited }) => state !== 'failed' || inherited);

  const unheard = reviewers.filter(({ state }) => state !== 'reviewed');
  const botsUntil = after(wait, latest.askedAt);
  const isLapsed = Date.parse(botsUntil) <= now;
  const quiet = unheard.filter(({ login, state }) => before.quiet.includes(login) || (isLapsed && state === 'awaited'));
  const forBots = unheard
    .filter((reviewer) => latest.askedAt || (reviewer.state === 'awaited' && !quiet.includes(reviewer)))
    .map(({ login }) => ({ what: `a review by ${login}`, until: botsUntil }));

  return {
    ...before,
    latest: isSettled ? latest : { ...latest, settledOn: allIn ? snapshot.head : undefined },
    isCurrent,
    checks,
    checksHidden: snapshot.checksHidden,
    hadChecks: before.hadChecks || checks.length > 0,
    reviewers,
    quiet: quiet.map(({ login }) => login),
    awaited: [...(isSettled && isCurrent ? [] : forChecks), ...forBots],
    failure: undefined,
  };
}
