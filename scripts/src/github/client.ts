// Requests to GitHub. A short wait is sat out; a long one is written down, so that no command holds a shell open.
import fs from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { SECOND } from '../system/clock';
import { isRecord } from '../system/data';
import { badInput, messageOf } from '../system/errors';
import { USER_AGENT } from '../system/http';
import { fetchVia } from '../system/http-proxy';
import { readState, statePath, writableStatePath } from '../system/layout';
import { redact } from '../system/redact';
import { oneLine, shorten } from '../system/strings';
import { writeJson } from '../system/text';
import { askedWait, type Failed, type FailureKind, GitHubError, kindOf, ownWait, type Problem } from './failure';
import { type Located, locateRepository, tokenFor } from './locate';

type Variables = Record<string, unknown>;

export interface GitHub {
  repository: Located;
  /** `excuse` may accept an answer that came with errors. */
  read<T>(query: string, variables: Variables, excuse?: (problem: Problem) => boolean): Promise<T>;
  /** Sent once only, since a write whose answer was lost may have happened. */
  write<T>(mutation: string, variables: Variables): Promise<T>;
  /** Reads with a second token, where one is set for the checks that the first may not see. */
  readChecks?: GitHub['read'];
}

export interface Backoff {
  kind: FailureKind;
  message: string;
  until: string;
  /** GitHub named this wait, or it is a rate limit: nothing may be sent before it ends. */
  binding: boolean;
  failures: number;
}

const BACKOFF_FILE = 'github-backoff.json';
const TIMEOUT = 20 * SECOND;
const LONGEST_PAUSE = 3 * SECOND;
const BETWEEN_WRITES = SECOND;
const READ_ATTEMPTS = 3;
const SAFE_ENDPOINT = /^(?:https:\/\/|http:\/\/(?:localhost|127(?:\.\d+){3}|\[::1\])(?::\d+)?(?:\/|$))/i;

const lastBackoff = (root: string): Backoff | undefined => readState<Backoff>(statePath(root, BACKOFF_FILE));

/** The wait that is still running, if any. */
export function currentBackoff(root: string): Backoff | undefined {
  const backoff = lastBackoff(root);
  return backoff && Date.parse(backoff.until) > Date.now() ? backoff : undefined;
}

const HEADINGS: Record<FailureKind, string> = {
  limit: "GitHub's rate limit is reached",
  outage: 'GitHub is not answering',
  auth: 'GitHub refuses the token',
  refused: 'GitHub refused the request',
  blocked: "GitHub's API cannot be reached from here",
};

function giveUp(root: string, failed: Failed, token: string): GitHubError {
  const kind = kindOf(failed);
  const message = `${HEADINGS[kind]}: ${shorten(oneLine(redact(failed.message, { TOKEN: token })), 200)}`;
  if (kind !== 'limit' && kind !== 'outage') return new GitHubError(kind, message, undefined, failed.problems);
  const failures = (lastBackoff(root)?.failures ?? 0) + 1;
  const asked = askedWait(failed.headers, Date.now());
  const until = new Date(Date.now() + (asked ?? ownWait(kind, failures))).toISOString();
  const binding = kind === 'limit' || asked !== undefined;
  writeJson(writableStatePath(root, BACKOFF_FILE), { kind, message, until, binding, failures } satisfies Backoff);
  return new GitHubError(kind, message, until);
}

/** How long to pause before trying again within this call; undefined when that is no use. */
function pauseAfter(failed: Failed, attempt: number, elapsed: number): number | undefined {
  const kind = kindOf(failed);
  if ((kind !== 'limit' && kind !== 'outage') || elapsed > TIMEOUT / 2) return undefined;
  const pause = askedWait(failed.headers, Date.now()) ?? (kind === 'outage' ? (attempt * SECOND) / 4 : Infinity);
  return pause <= LONGEST_PAUSE ? pause : undefined;
}

/** The two errors that Octokit throws: one for a GraphQL answer with errors, one for an HTTP failure. */
interface Thrown {
  errors?: Problem[];
  data?: unknown;
  headers?: Failed['headers'];
  response?: { status?: number; headers?: Failed['headers'] };
}

interface Line {
  url: string;
  token: string;
  env: NodeJS.ProcessEnv;
}

async function send({ url, token, env }: Line, query: string, variables: Variables): Promise<Answer> {
  const { graphql } = await import('@octokit/graphql');
  const headers = { authorization: `bearer ${token}`, 'user-agent': USER_AGENT };
  const request = {
    fetch: fetchVia.bind(null, env),
    redirect: 'manual',
    signal: AbortSignal.timeout(TIMEOUT),
  } as const;
  try {
    const data = await graphql.defaults({ url, headers, request })(query, variables);
    return isRecord(data) ? { data } : { failed: { headers: {}, message: 'the answer is not GraphQL', problems: [] } };
  } catch (error) {
    const { errors, data, headers: answered, response } = error as Thrown;
    const failed = errors
      ? { status: 200, headers: answered ?? {}, message: errors.map(({ message }) => message).join('; ') }
      : { status: response?.status, headers: response?.headers ?? {}, message: messageOf(error) };
    const message = failed.status && !errors ? `HTTP ${failed.status} ${failed.message}` : failed.message;
    return { data, failed: { ...failed, message, problems: errors ?? [] } };
  }
}

interface Answer {
  data?: unknown;
  failed?: Failed;
}

export async function connect(root: string, repository: Located, env = process.env): Promise<GitHub> {
  const { endpoint, host } = repository.api;
  if (!SAFE_ENDPOINT.test(endpoint)) throw badInput('GITHUB_GRAPHQL_URL must be https, or http on this machine.');
  const token = await tokenFor(root, repository.api, env);
  if (!token) throw new GitHubError('auth', `There is no GitHub token for ${host}`);
  let nextWrite = 0;

  const call = async <T>(
    line: Line,
    attempts: number,
    ...[query, variables, excuse]: Parameters<GitHub['read']>
  ): Promise<T> => {
    const backoff = currentBackoff(root);
    if (backoff?.binding) throw new GitHubError(backoff.kind, backoff.message, backoff.until);
    const began = Date.now();
    for (let attempt = 1; ; attempt++) {
      const { data, failed } = await send(line, query, variables);
      if (!failed || (data && excuse && failed.problems.every(excuse))) {
        if (lastBackoff(root)) fs.rmSync(statePath(root, BACKOFF_FILE), { force: true });
        return data as T;
      }
      const pause = attempt < attempts ? pauseAfter(failed, attempt, Date.now() - began) : undefined;
      if (pause === undefined) throw giveUp(root, failed, line.token);
      await sleep(pause);
    }
  };

  const line = { url: endpoint, token, env };
  const second = env.ELVES_CHECKS_TOKEN?.trim();
  return {
    repository,
    read: (...request) => call(line, READ_ATTEMPTS, ...request),
    readChecks:
      second && second !== token
        ? (...request) => call({ ...line, token: second }, READ_ATTEMPTS, ...request)
        : undefined,
    async write(mutation, variables) {
      await sleep(Math.max(0, nextWrite - Date.now()));
      nextWrite = Date.now() + BETWEEN_WRITES;
      return call(line, 1, mutation, variables);
    },
  };
}

export async function connectFrom(root: string): Promise<GitHub> {
  const located = await locateRepository(root);
  if (!located) throw new GitHubError('auth', "This clone's remote is not known to be GitHub");
  return connect(root, located);
}
