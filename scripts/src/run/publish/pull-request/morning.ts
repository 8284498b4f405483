// What awaits a finished run on its pull request. It writes nothing, here or on GitHub.
import { checksOf, type RemoteCheck } from '../../../github/checks';
import { connectFrom } from '../../../github/client';
import { feedbackOf, type Item, type StrangersComment } from '../../../github/feedback';
import { findHome, findPullRequest } from '../../../github/pull-request';
import { readPullRequest } from '../../../github/read-pull-request';
import { usesPullRequest } from '../../requirements/pull-request-reading';
import type { Run } from '../../session/store';
import { unanswered } from './digest';

export interface Morning {
  number: number;
  state: 'open' | 'merged' | 'closed';
  conflicting: boolean;
  /** Unanswered, from trusted people and installed bots. `pr resolve` takes their ids once the run is reopened. */
  items: Item[];
  /** Those that fail, and do not fail on the base too. */
  checks: RemoteCheck[];
  strangers: StrangersComment[];
}

const STATES = { OPEN: 'open', MERGED: 'merged', CLOSED: 'closed' } as const;

/** Undefined where the run has no pull request. One that the person opened by hand for its branch counts. */
export async function readMorning(run: Run): Promise<Morning | undefined> {
  if (!usesPullRequest(run)) return undefined;
  const { pr_node: node, pr_number: known, branch, base_commit: start, review_comments: ledger } = run.session;
  const github = await connectFrom(run.root);
  const found = node && known ? { ...node, number: known } : await findPullRequest(github, branch);
  const place = found ?? (known ? { ...(await findHome(github)), number: known } : undefined);
  if (!place) return undefined;
  const pull = await readPullRequest(github, { ...place, start });
  const { items, strangers } = feedbackOf(pull, run.settings.pull_request);
  return {
    number: place.number,
    state: STATES[pull.state],
    conflicting: pull.conflicts,
    items: unanswered(items, ledger),
    checks: checksOf(pull).filter(({ state, inherited }) => state === 'failed' && !inherited),
    strangers,
  };
}
