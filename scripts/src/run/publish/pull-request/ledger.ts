// The rules of `review_comments`: what is recorded, and what is closed without asking the agent again. Pure.
import type { Item } from '../../../github/feedback';
import type { ReviewComment, Session } from '../../../schemas/session';
import { redact } from '../../../system/redact';
import { oneLine, shorten } from '../../../system/strings';
import { currentBatch } from '../../session/batches';

export const DISPOSITIONS = ['fixed', 'deferred', 'intentional', 'false-positive'] as const;

export interface Answer {
  disposition: (typeof DISPOSITIONS)[number];
  reason: string;
  commit?: string;
}

/** A batch's answers fall into rounds, one for each tip at which some were given. */
function roundAt(session: Session, head: string): number {
  const batch = currentBatch(session)?.id ?? null;
  const given = session.review_comments.filter((record) => record.batch === batch && record.head);
  return new Set([...given.map((record) => record.head), head]).size;
}

type Subject = Pick<Item, 'id' | 'author' | 'body' | 'version'> & { type: string; fingerprint?: string; url?: string };

export function recordOf(session: Session, item: Subject, answer: Answer, head: string): ReviewComment {
  const { id, type, author: source, body, version, fingerprint, url } = item;
  return {
    id,
    type,
    source,
    batch: currentBatch(session)?.id ?? null,
    cycle: roundAt(session, head),
    summary: shorten(oneLine(redact(body)), 160),
    disposition: answer.disposition,
    fix_commit: answer.commit ?? null,
    reason: redact(answer.reason),
    version,
    fingerprint,
    url,
    head,
  };
}

export const earlierAnswers = ({ review_comments: ledger }: Session, { fingerprint }: Item): ReviewComment[] =>
  ledger.filter((record) => record.fingerprint === fingerprint);

/** Only a bot is ever answered by rule, and never about something that was last called fixed. */
export function answerByRule(session: Session, item: Item, head: string, maxRounds: number): Answer | undefined {
  if (item.standing !== 'bot') return undefined;
  const [first, second] = earlierAnswers(session, item).slice(-2);
  if (first && second && first.disposition !== 'fixed' && second.disposition !== 'fixed') {
    return { disposition: second.disposition as Answer['disposition'], reason: second.reason ?? '' };
  }
  if (roundAt(session, head) <= maxRounds) return undefined;
  return {
    disposition: 'deferred',
    reason: `This came after ${maxRounds} rounds of feedback, so it is left for later.`,
  };
}
