// One poll: read the pull request, do what needs no judgement, and keep the reading.
import { connectFrom, type GitHub } from '../../../github/client';
import { GitHubError } from '../../../github/failure';
import { feedbackOf, type Item, ownKeys, type StrangersComment } from '../../../github/feedback';
import { signed } from '../../../github/markup';
import { addComment } from '../../../github/pull-request';
import type { Snapshot } from '../../../github/snapshot';
import { hasPullRequestWorkflow } from '../../../github/workflows';
import { nowIso } from '../../../system/clock';
import { hashCommitContent } from '../../../system/content';
import { git, resolveCommit } from '../../../system/git';
import { writableStatePath } from '../../../system/layout';
import { withLock } from '../../../system/lock';
import { needsPerson } from '../../requirements/pull-request-missing';
import { type Failure, lastReading, type Reading, saveReading } from '../../requirements/pull-request-reading';
import { currentBatch } from '../../session/batches';
import { bookkeepingOf } from '../../session/bookkeeping';
import { addEvent } from '../../session/events';
import { type Run, updateSession } from '../../session/store';
import { announceStop, markStopped } from '../announce-stop';
import { answerItem } from './answer';
import { ciStateOf, digest, unanswered } from './digest';
import { answerByRule } from './ledger';
import { attach, readSnapshot, recordInSession } from './link';

const RULED_PER_POLL = 10;
const STRANGERS_RECORDED = 50;

export interface Polled {
  github: GitHub;
  pull: Snapshot;
  /** Answered or not. */
  items: Item[];
  strangers: StrangersComment[];
}

export interface PollOptions {
  /** The branch has just been pushed. Otherwise the tip's own date says when the wait began. */
  pushed?: boolean;
  /** More to do while the line is open. Its failures are handled as the poll's own are. */
  work?: (polled: Polled) => Promise<void>;
}

export const pushedTip = ({ root, session }: Run): string | undefined =>
  resolveCommit(root, `refs/remotes/${session.remote}/${session.branch}`);

/** The last reading, brought up to the last push. New content begins a new wait; bookkeeping does not. */
export function readingAtTip(run: Run, pushed = false): Reading {
  const { root, session } = run;
  const before = lastReading(run);
  const tip = pushedTip(run) ?? session.base_commit;
  if (before?.latest.heads.at(-1) === tip) return before;
  const content = hashCommitContent(root, tip, bookkeepingOf(root, session));
  const latest =
    before?.latest.content === content
      ? { ...before.latest, heads: [...before.latest.heads, tip] }
      : { content, heads: [tip], since: pushed ? nowIso() : git(root, ['log', '-1', '--format=%cI', tip]) };
  const blank = { items: [], checks: [], checksHidden: false, hadChecks: false, reviewers: [], quiet: [], awaited: [] };
  return { ...blank, ...before, session_id: session.session_id, isCurrent: false, latest };
}

/** Each spell of trouble is recorded once. What only the person can fix stops the run, and tells them. */
async function recordFailure(run: Run, reading: Reading, failure: Omit<Failure, 'since'>): Promise<Reading> {
  if (needsPerson(failure)) {
    if (await markStopped(run, failure.message)) await announceStop(run, failure.message);
  } else if (!reading.failure) {
    await updateSession(run, (session) => addEvent(session, 'outage', failure.message, currentBatch(session)?.id));
  }
  return { ...reading, isEarly: undefined, failure: { ...failure, since: reading.failure?.since ?? nowIso() } };
}

async function recordEnding(run: Run, reading: Reading, { state }: Snapshot): Promise<Reading> {
  const message = `Pull request #${run.session.pr_number} was ${state.toLowerCase()} during the run`;
  const ended = await recordFailure(run, reading, { kind: 'ended', message });
  // So that `resume` looks for an open one, and makes one if there is none.
  await updateSession(run, (session) => Object.assign(session, { pr_node: null }));
  return ended;
}

const recordStrangers = (run: Run, strangers: StrangersComment[]): Promise<void> =>
  updateSession(run, (session) => {
    for (const { author, url } of strangers.slice(0, STRANGERS_RECORDED)) {
      const text = `${author}, who is not of this repository, left a comment that was not acted on`;
      if (!session.events.some((event) => event.url === url)) addEvent(session, 'stranger', text, null, { url });
    }
  });

async function answerWhatRulesCan(run: Run, { github, pull, items }: Polled): Promise<void> {
  let left = RULED_PER_POLL;
  for (const item of unanswered(items, run.session.review_comments)) {
    const answer = answerByRule(run.session, item, pull.head, run.settings.pull_request.max_rounds);
    if (answer && left-- > 0) await answerItem(run, github, pull, item, answer);
  }
}

/** Once for each content, and not on a mere push: every review spends the bot's quota. */
async function askForReview(run: Run, { github, pull }: Polled, reading: Reading): Promise<string | undefined> {
  const { review_request: request } = run.settings.pull_request;
  const key = `ask:${reading.latest.content.slice(0, 12)}`;
  const isNeeded = reading.quiet.length > 0 || reading.reviewers.some(({ state }) => state === 'paused');
  if (!request || !isNeeded || pull.comments.some((comment) => ownKeys(comment)?.includes(key))) return undefined;
  await addComment(github, pull.id, signed(request, [key]));
  return nowIso();
}

async function read(run: Run, before: Reading, { pushed, work }: PollOptions): Promise<Reading> {
  const settings = run.settings.pull_request;
  const github = await connectFrom(run.root);
  if (!run.session.pr_node) await attach(run, github);
  if (!run.session.pr_node) return { ...before, isEarly: true, failure: undefined };
  const pull = await readSnapshot(run, github);
  if (pull.state !== 'OPEN') return recordEnding(run, before, pull);
  const polled = { github, pull, ...feedbackOf(pull, settings) };
  await recordStrangers(run, polled.strangers);
  await work?.(polled);
  await answerWhatRulesCan(run, polled);
  const hasWorkflow = !before.hadChecks && (await hasPullRequestWorkflow(run.root));
  const times = { now: Date.now(), deadline: run.session.deadline, hasWorkflow };
  const first = digest(before, pull, settings, times);
  const askedAt = pushed ? undefined : await askForReview(run, polled, first);
  const reading = askedAt ? digest({ ...first, latest: { ...first.latest, askedAt } }, pull, settings, times) : first;
  return { ...reading, items: unanswered(polled.items, run.session.review_comments) };
}

/** The reading is this clone's alone. What CI said has to reach the report in any clone, so the session has that. */
export async function keepReading(run: Run, reading: Reading): Promise<Reading> {
  const ci = ciStateOf(reading);
  if (ci !== run.session.ci) await recordInSession(run, { ci });
  return saveReading(run, reading);
}

/** Trouble with GitHub is not thrown: it is the reading's `failure`. */
export function pollOnce(run: Run, options: PollOptions = {}): Promise<Reading> {
  return withLock(writableStatePath(run.home, 'pull-request.lock'), async () => {
    const before = readingAtTip(run, options.pushed);
    // A pull request that the person closed is replaced only when they take the run up again.
    if (before.failure?.kind === 'ended' && run.session.state === 'stopped') return before;
    try {
      return await keepReading(run, await read(run, before, options));
    } catch (error) {
      if (!(error instanceof GitHubError)) throw error;
      const { kind, message, retryAt } = error;
      const failure = { kind, message, retry_at: retryAt, unopened: !run.session.pr_node };
      return keepReading(run, await recordFailure(run, before, failure));
    }
  });
}
