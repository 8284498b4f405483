// Reply, resolve, record: in that order, and each only if it has not been done, so that a retry never posts twice.
import type { GitHub } from '../../../github/client';
import { GitHubError } from '../../../github/failure';
import { answerKey, type Item, ownKeys } from '../../../github/feedback';
import { inert, signed } from '../../../github/markup';
import { addComment, replyInThread, resolveThread } from '../../../github/pull-request';
import type { Snapshot } from '../../../github/snapshot';
import type { Session } from '../../../schemas/session';
import { nowIso } from '../../../system/clock';
import { shorten } from '../../../system/strings';
import { currentBatch } from '../../session/batches';
import { addScoutItem } from '../../session/scout-items';
import { type Run, updateSession } from '../../session/store';
import { type Answer, earlierAnswers, recordOf } from './ledger';

const OPENINGS = {
  fixed: 'Fixed',
  deferred: 'Deferred',
  intentional: 'This is intentional',
  'false-positive': 'This is a false positive',
};

const wordsFor = ({ disposition, reason, commit }: Answer): string =>
  `**${OPENINGS[disposition]}**${commit ? ` in ${commit}` : ''}. ${inert(reason)}`;

/** GitHub files a reply in the account's unsent review, if it has one. That is the person's, so it is left alone. */
async function replyInPlace(github: GitHub, pull: Snapshot, item: Item, body: string): Promise<boolean> {
  const hasUnsentReview = pull.reviews.some(({ state, viewerDidAuthor }) => viewerDidAuthor && state === 'PENDING');
  return item.type === 'thread' && !hasUnsentReview && replyInThread(github, item.node_id, body);
}

/** A thread is resolved only once it shows its answer. Any other answer goes in the conversation, with a link. */
export async function postAnswer(github: GitHub, pull: Snapshot, item: Item, answer: Answer): Promise<void> {
  const keys = [answerKey(item)];
  if (!item.replied && !(await replyInPlace(github, pull, item, signed(wordsFor(answer), keys)))) {
    const reply = `On [this ${item.type}](${item.url}) by ${item.author}:\n\n${wordsFor(answer)}`;
    return addComment(github, pull.id, signed(reply, keys));
  }
  if (item.type !== 'thread' || pull.comments.some((comment) => ownKeys(comment)?.includes(answerKey(item)))) return;
  if (item.resolved) return;
  await resolveThread(github, item.node_id).catch((error: unknown) => {
    // Some tokens may reply but not resolve. The thread stays open, with its answer.
    if (!(error instanceof GitHubError) || error.retryAt) throw error;
  });
}

/** The note keeps the item in a project that has no TODO.md. Call it under the session's lock. */
export function deferToScout(run: Run, session: Session, text: string): void {
  addScoutItem(run, text);
  session.notes.push({ at: nowIso(), kind: 'scout', text, batch: currentBatch(session)?.id ?? null });
}

export async function answerItem(run: Run, github: GitHub, pull: Snapshot, item: Item, answer: Answer): Promise<void> {
  await postAnswer(github, pull, item, answer);
  await updateSession(run, (session) => {
    const wasDeferred = earlierAnswers(session, item).some(({ disposition }) => disposition === 'deferred');
    const record = recordOf(session, item, answer, pull.head);
    session.review_comments.push(record);
    if (answer.disposition === 'deferred' && !wasDeferred) {
      deferToScout(run, session, `${shorten(record.summary, 120)} (${item.url}). Deferred: ${record.reason}`);
    }
  });
}
