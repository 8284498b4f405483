// Reply, resolve, record: in that order, and each only if it has not been done, so that a retry never posts twice.
import type { GitHub } from '../../../github/client';
import { GitHubError } from '../../../github/failure';
import { answerKey, type Item } from '../../../github/feedback';
import { inert, signed } from '../../../github/markup';
import { addComment, replyInThread, resolveThread } from '../../../github/pull-request';
import type { Snapshot } from '../../../github/snapshot';
import { shorten } from '../../../system/strings';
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

async function post(github: GitHub, pull: Snapshot, item: Item, answer: Answer): Promise<void> {
  const keys = [answerKey(item)];
  if (item.type !== 'thread') {
    const reply = `On [this ${item.type}](${item.url}) by ${item.author}:\n\n${wordsFor(answer)}`;
    if (!item.replied) await addComment(github, pull.id, signed(reply, keys));
    return;
  }
  if (!item.replied) await replyInThread(github, item.node_id, signed(wordsFor(answer), keys));
  if (item.resolved) return;
  await resolveThread(github, item.node_id).catch((error: unknown) => {
    // Some tokens may reply but not resolve. The thread stays open, with its answer.
    if (!(error instanceof GitHubError) || error.retryAt) throw error;
  });
}

export async function answerItem(run: Run, github: GitHub, pull: Snapshot, item: Item, answer: Answer): Promise<void> {
  await post(github, pull, item, answer);
  await updateSession(run, (session) => {
    const wasDeferred = earlierAnswers(session, item).some(({ disposition }) => disposition === 'deferred');
    const record = recordOf(session, item, answer, pull.head);
    session.review_comments.push(record);
    if (answer.disposition === 'deferred' && !wasDeferred) {
      addScoutItem(run, `${shorten(record.summary, 120)} (${item.url}). Deferred: ${record.reason}`);
    }
  });
}
