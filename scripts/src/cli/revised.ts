// The answer of `elves revise`, which `start` and `resume` give too where they meet a finished run with work left.
import path from 'node:path';
import type { Revised } from '../run/revise/revise';
import { findLastFinishedRun } from '../run/session/archive';
import { isDone, titleOf } from '../run/session/batches';
import { homeOf, inspectSession } from '../run/session/store';
import { requireRoot } from '../system/git';
import { repoPath } from '../system/layout';
import { checkedOutBranch } from '../system/worktree';
import type { Outcome } from './command';
import { lines, withNext } from './in-run';

export function revisedOutcome({ run, revision, news, push, message }: Revised): Promise<Outcome> {
  const { session_id, branch, state, deadline, pr_number, pr_url, batches, survival_guide_path: guide } = run.session;
  const titles = (ids: number[]): string[] => batches.filter(({ id }) => ids.includes(id)).map(titleOf);
  const { added, retried, dropped } = revision;
  const text = lines(
    `The run on ${branch} is open again. Read ${guide} first.`,
    pr_url,
    ...titles(added).map((title) => `New: ${title}`),
    ...titles(retried).map((title) => `To be tried again: ${title}`),
    ...news,
    news.length === 0 &&
      batches.every(isDone) &&
      'Nothing is waiting for an answer, so only the tip is to be proved again.',
    message,
  );
  const data = { session_id, branch, state, deadline, pr_number, checks: [], added, retried, dropped, push, message };
  return withNext(run, { text, data });
}

/** Undefined unless this branch's run has ended with batches undone, and is of `plan` where one is given. */
export async function takeUpFinishedRun(options: {
  plan?: string;
  branch?: string;
  until?: string;
  local?: boolean;
}): Promise<Outcome | undefined> {
  const root = homeOf(requireRoot());
  const here = inspectSession(root);
  // A `revise` that was killed early leaves the run in place, and not yet reopened.
  const isHalfOpen = here?.kind === 'sound' && here.session.state === 'stopped' && here.session.outcome !== null;
  const session = isHalfOpen ? here.session : here ? undefined : findLastFinishedRun(root);
  if (!session || session.branch !== checkedOutBranch(root) || session.branch !== (options.branch ?? session.branch))
    return undefined;
  const plan = options.plan && repoPath(root, path.resolve(options.plan));
  if (plan && plan !== session.plan_path && !session.plan_files.includes(plan)) return undefined;
  if (!isHalfOpen && session.batches.every(isDone)) return undefined;
  // A plain `resume` is for a run that has not ended, wherever there is one.
  const { listOpenRecords } = await import('../run/lifecycle/fetch-run');
  if (!isHalfOpen && !plan && !options.branch && listOpenRecords(root).length > 0) return undefined;
  const { reviseRun } = await import('../run/revise/revise');
  return revisedOutcome(await reviseRun(root, { until: options.until, local: options.local, all: !isHalfOpen }));
}
