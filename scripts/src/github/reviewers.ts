// Which review bots have seen the latest work. "Not yet reviewed" is not "clean".
import type { RemoteCheck } from './checks';
import { isByBot, plainLogin } from './feedback';
import type { Remark, Snapshot } from './snapshot';
import { purportOf } from './wording';

export interface Reviewer {
  login: string;
  /** `paused`: it has said that it will not review, for want of quota or by its own settings. */
  state: 'reviewed' | 'awaited' | 'paused';
}

/** The commits that hold the latest content, and when the first of them was pushed. */
export interface Latest {
  heads: string[];
  since: string;
}

const KNOWN_BOTS = [
  'coderabbitai',
  'copilot-pull-request-reviewer',
  'chatgpt-codex-connector',
  'gemini-code-assist',
  'greptile-apps',
];

/** Two bots may show a clean review by nothing but a check of their own. */
const OWN_CHECK: Record<string, RegExp> = { coderabbitai: /^CodeRabbit$/i, 'greptile-apps': /^Greptile Review$/i };
const NO_VERDICT =
  /review in progress by coderabbit\.ai|auto-generated reply by CodeRabbit|"status":"(?:running|in_progress)"/;

function stateOf(login: string, snapshot: Snapshot, checks: RemoteCheck[], latest: Latest): Reviewer['state'] {
  const isTheirs = (remark: Remark): boolean => plainLogin(remark.author?.login) === login;
  // GitHub's times are whole seconds.
  const isRecent = (time: string): boolean => Date.parse(time) + 1000 > Date.parse(latest.since);
  const comments = snapshot.comments.filter(isTheirs).filter(({ body }) => !NO_VERDICT.test(body));
  const isOfLatest = ({ commit }: Pick<Remark, 'commit'>): boolean => latest.heads.includes(commit?.oid ?? '');
  // GitHub wraps each reply in a thread in a review of its own, which reviews nothing.
  const replies = snapshot.threads.flatMap((thread) => thread.comments.slice(1));
  const wrappers = new Set(replies.map(({ pullRequestReview }) => pullRequestReview?.id));
  const reviews = snapshot.reviews.filter(
    (review) => isTheirs(review) && isOfLatest(review) && (review.body || !wrappers.has(review.id)),
  );
  // An edit proves nothing by its time, so an older comment has to name the commit.
  const namesHead = ({ body }: Remark): boolean => latest.heads.some((head) => body.includes(head.slice(0, 7)));
  const onLatest = [...reviews, ...comments.filter((comment) => isRecent(comment.createdAt) || namesHead(comment))];
  const isNotice = ({ body }: Remark): boolean => purportOf(body) === 'notice';
  const hasNewThread = snapshot.threads.some(
    ({ comments: [first] }) => first && isTheirs(first) && isOfLatest(first.pullRequestReview ?? {}),
  );
  if (hasNewThread || onLatest.some((remark) => !isNotice(remark))) return 'reviewed';
  const newest = comments.toSorted((a, b) => a.updatedAt.localeCompare(b.updatedAt)).at(-1);
  if (onLatest.length > 0 || (newest && isNotice(newest))) return 'paused';
  const own = checks.find(({ name }) => OWN_CHECK[login]?.test(name));
  return own?.state === 'passed' ? 'reviewed' : own?.state === 'skipped' ? 'paused' : 'awaited';
}

/** The configured bots, and the known ones that have turned up on this pull request. */
export function reviewersOf(
  snapshot: Snapshot,
  checks: RemoteCheck[],
  latest: Latest,
  configured: string[],
): Reviewer[] {
  const remarks = [...snapshot.reviews, ...snapshot.comments, ...snapshot.threads.flatMap(({ comments }) => comments)];
  const seen = new Set(remarks.filter(isByBot).map(({ author }) => plainLogin(author?.login)));
  const logins = new Set([...configured.map(plainLogin), ...KNOWN_BOTS.filter((login) => seen.has(login))]);
  return [...logins].map((login) => ({ login, state: stateOf(login, snapshot, checks, latest) }));
}
