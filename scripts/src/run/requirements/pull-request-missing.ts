// What the pull request holds open, from the last reading. Pure, like the rest of the step machine.
import type { RemoteCheck } from '../../github/checks';
import type { CiState } from '../../schemas/pull-request';
import type { Session } from '../../schemas/session';
import { formatDuration, MINUTE } from '../../system/clock';
import type { MissingProof } from '../../system/missing';
import { count, listSome, oneLine, shorten } from '../../system/strings';
import { currentBatch } from '../session/batches';
import type { Failure, Reading } from './pull-request-reading';

export const POLL_COMMAND = 'elves pr poll';
export const WAIT_COMMAND = 'elves pr poll --wait 90';
/** How long a branch waits to be polled. A rate limit can last an hour, and then ends for certain. */
const PATIENCE: Partial<Record<Failure['kind'], number>> = { outage: 30 * MINUTE, limit: 75 * MINUTE };

/** An excuse for a red check holds for one batch, so that it cannot hide a later failure. */
export const excuseScope = (session: Session): string =>
  `${currentBatch(session)?.id ?? 'after'}:${session.batches.filter(({ proof }) => proof).length}`;

export function redChecks(session: Session, { checks, isCurrent }: Reading): RemoteCheck[] {
  const scope = excuseScope(session);
  const excused = new Set(session.review_comments.filter(({ version }) => version === scope).map(({ id }) => id));
  return isCurrent
    ? checks.filter(({ id, state, inherited }) => state === 'failed' && !inherited && !excused.has(id))
    : [];
}

export const stillAwaited = ({ awaited }: Reading, now: number): string[] =>
  awaited
    .filter(({ until }) => Date.parse(until) > now)
    .map(({ what, until }) => `${what} (for up to ${formatDuration(Date.parse(until) - now)} more)`);

export const needsPerson = ({ kind, unopened }: Pick<Failure, 'kind' | 'unopened'>): boolean =>
  kind === 'ended' || (kind === 'auth' && !unopened);

/** While GitHub is out of reach nothing can be answered, so nothing holds the work up. */
export function missingAnswers(session: Session, reading: Reading | undefined): MissingProof[] {
  if (!reading || reading.failure) return [];
  const { items } = reading;
  const authors = listSome([...new Set(items.map(({ author }) => author))]);
  const unanswered = `${count(items.length, 'item')} of feedback unanswered, from ${authors}`;
  return [
    ...(items.length > 0 ? [{ id: 'feedback' as const, message: unanswered, fix: POLL_COMMAND }] : []),
    ...redChecks(session, reading).map(
      ({ name }): MissingProof => ({
        id: 'remote-check',
        message: `the check ${shorten(oneLine(name), 80)} fails on GitHub`,
        fix: POLL_COMMAND,
      }),
    ),
  ];
}

/** What has yet to be heard. An outage lets a batch complete, but the branch is not ready unpolled. */
export function missingNews(reading: Reading | undefined, now: number, goal: 'batch' | 'branch'): MissingProof[] {
  if (!reading || reading.isEarly) return [];
  const { failure } = reading;
  if (failure?.unopened && failure.kind !== 'limit') return [];
  if (failure && needsPerson(failure)) return [{ id: 'github', message: failure.message, fix: 'elves resume' }];
  if (failure) {
    const mayPass = now - Date.parse(failure.since) < (PATIENCE[failure.kind] ?? 0);
    const message = `the pull request could not be polled (${failure.message})`;
    return goal === 'batch' ? [] : [{ id: mayPass ? 'unpolled' : 'github', message, fix: WAIT_COMMAND }];
  }
  const awaited = stillAwaited(reading, now).map(
    (what): MissingProof => ({
      id: 'awaited',
      message: `waiting for ${what}`,
      fix: WAIT_COMMAND,
    }),
  );
  if (awaited.length > 0 || goal === 'batch' || reading.isCurrent) return awaited;
  return [{ id: 'github', message: 'the pull request does not show the last push', fix: 'elves ready' }];
}

/** Who did not review, for the record: none of it may pass for a clean review. */
export function caveatsOf(reading: Reading | undefined): string[] {
  if (!reading || reading.failure) return [];
  const unheard = reading.reviewers.filter(({ state }) => state !== 'reviewed');
  return unheard.map(
    ({ login, state }) => `${login} has not reviewed the latest work${state === 'paused' ? ': it is paused' : ''}`,
  );
}

const CI_CAVEATS: Record<CiState, string | undefined> = {
  passed: undefined,
  failed: undefined,
  none: undefined,
  pending: 'CI had not finished',
  conflict: 'The pull request conflicts with its base, so CI does not run on it',
  approval: 'CI never ran: its runs wait for approval on GitHub',
  absent: 'CI never ran on the last push',
  hidden: 'CI could not be seen: the token may not read checks',
  unreachable: 'CI could not be seen: GitHub could not be reached',
};

/** Why CI says nothing of the latest work, in a clause for the headline. */
export function ciCaveat({ ci, pr_number: number }: Pick<Session, 'ci' | 'pr_number'>): string | undefined {
  if (ci === 'unreachable' && !number) return 'CI could not be seen: no pull request could be opened';
  return ci && CI_CAVEATS[ci];
}
