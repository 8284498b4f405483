// The last poll, kept in `.elves/` so that `next` needs no network. Losing it costs one more poll.
import fs from 'node:fs';
import type { RemoteCheck } from '../../github/checks';
import type { FailureKind } from '../../github/failure';
import type { Item } from '../../github/feedback';
import type { Latest, Reviewer } from '../../github/reviewers';
import { readState, statePath, writableStatePath } from '../../system/layout';
import { writeJson } from '../../system/text';
import type { Run } from '../session/store';

export interface Failure {
  /** `ended`: the pull request was closed or merged. */
  kind: FailureKind | 'ended';
  message: string;
  since: string;
  retry_at?: string;
  /** There was no pull request to lose, so the night goes on without one. */
  unopened?: boolean;
}

export interface Reading {
  session_id: string;
  /** `askedAt`: when a paused bot was asked to review this content. `settledOn`: a head on which all was in. */
  latest: Latest & { content: string; askedAt?: string; settledOn?: string };
  /** GitHub shows a commit that holds the latest content, so its checks are about that. */
  isCurrent: boolean;
  /** Only those that want an answer. */
  items: Item[];
  checks: RemoteCheck[];
  checksHidden: boolean;
  /** The repository has CI, by its workflows, the base's checks or those of an earlier push. */
  hadChecks: boolean;
  conflicts?: boolean;
  /** The branch has no commit of its own, and GitHub opens no pull request for that. */
  isEarly?: boolean;
  reviewers: Reviewer[];
  /** Bots that let a wait run out. They are not waited for again until they review. */
  quiet: string[];
  awaited: { what: string; until: string }[];
  /** The last poll failed, and the rest is from the one before. */
  failure?: Failure;
}

const FILE = 'pull-request.json';

export const usesPullRequest = ({ session, lane }: Run): boolean =>
  !session.local && !session.no_commit && session.remote !== null && !lane;

export function lastReading(run: Run): Reading | undefined {
  const reading = usesPullRequest(run) ? readState<Reading>(statePath(run.home, FILE)) : undefined;
  return reading?.session_id === run.session.session_id ? reading : undefined;
}

export function saveReading({ home }: Run, reading: Reading): Reading {
  writeJson(writableStatePath(home, FILE), reading);
  return reading;
}

/** For a run that is reopened: the night's waits and failures say nothing of the morning. */
export const forgetReading = ({ home }: Pick<Run, 'home'>): void => fs.rmSync(statePath(home, FILE), { force: true });
