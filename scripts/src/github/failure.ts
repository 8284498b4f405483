// What a failed request means, and when GitHub wants to be asked again.
import { HOUR, MINUTE, SECOND } from '../system/clock';
import { ElvesError, EXIT } from '../system/errors';

/**
 * `limit` and `outage` pass by themselves; `auth` needs the person; `refused` is GitHub's no to this one request;
 * `blocked` is the no of something on the way there, such as a proxy.
 */
export type FailureKind = 'limit' | 'outage' | 'auth' | 'refused' | 'blocked';

export class GitHubError extends ElvesError {
  constructor(
    readonly kind: FailureKind,
    message: string,
    readonly retryAt?: string,
    /** What GitHub itself said, where it answered in GraphQL. */
    readonly problems: Problem[] = [],
  ) {
    super(message, EXIT.outside, { failure: kind, retry_at: retryAt });
  }
}

/** GitHub gives most refusals one type, so only its words tell them apart. */
export const gitHubSays = (error: unknown, words: RegExp): boolean =>
  error instanceof GitHubError && error.problems.some(({ message = '' }) => words.test(message));

export interface Problem {
  type?: string;
  message?: string;
  path?: (string | number)[];
}

/** `status` is undefined when nothing answered. */
export interface Failed {
  status?: number;
  headers: Record<string, string | undefined>;
  message: string;
  problems: Problem[];
}

const LIMIT_WORDS = /rate limit|abuse detection|submitted too quickly/i;
const PASSING_FAULT = /something went wrong|timeout|timed out/i;
const ABOUT_THE_TOKEN = /SAML|not accessible by|personal access token|account was suspended/i;
const DENIALS = ['FORBIDDEN', 'INSUFFICIENT_SCOPES', 'UNAUTHORIZED'];

/** GitHub tells a token that has lost a private repository that there is no such repository. */
const isDenial = ({ type = '', path }: Problem): boolean =>
  DENIALS.includes(type) || (type === 'NOT_FOUND' && path?.join('.') === 'repository');

export function kindOf({ status, headers, message, problems }: Failed): FailureKind {
  if (status === 401) return 'auth';
  const saysLimit = LIMIT_WORDS.test(message) || problems.some(({ type }) => type?.startsWith('RATE_LIMIT'));
  const isSpent = headers['x-ratelimit-remaining'] === '0' || (status === 403 && headers['retry-after'] !== undefined);
  if (status === 429 || saysLimit || isSpent) return 'limit';
  const isGitHubs = headers['x-github-request-id'] !== undefined || ABOUT_THE_TOKEN.test(message);
  if (status === 407 || (status === 403 && !isGitHubs)) return 'blocked';
  if (status === 403 || problems.some(isDenial)) return 'auth';
  if (status === undefined || status >= 500 || status === 408 || PASSING_FAULT.test(message)) return 'outage';
  return 'refused';
}

/** The wait that the answer itself asks for, if it does. */
export function askedWait(headers: Failed['headers'], now: number): number | undefined {
  const after = headers['retry-after'];
  const reset = headers['x-ratelimit-remaining'] === '0' ? Number(headers['x-ratelimit-reset']) * SECOND : Number.NaN;
  const waits = [Number(after) * SECOND, Date.parse(after ?? '') - now, reset - now];
  const wait = waits.find(Number.isFinite);
  return wait === undefined ? undefined : Math.min(Math.max(wait, 0), HOUR);
}

/** Otherwise it doubles with each failure in a row: from a minute for a limit, as GitHub's guide says. */
export const ownWait = (kind: FailureKind, failures: number): number =>
  Math.min((kind === 'limit' ? MINUTE : 5 * SECOND) * 2 ** (failures - 1), 15 * MINUTE);
