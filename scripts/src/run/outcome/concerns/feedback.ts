// The pull request's comments and checks, as the agent answered them.
import type { Remark } from '../../../report/model';
import type { ReviewComment, Session } from '../../../schemas/session';
import { sentence } from '../../../system/strings';
import type { Concern } from './kinds';

export const excusedChecks = ({ review_comments: comments }: Session): ReviewComment[] =>
  comments.filter(({ type, disposition }) => type === 'check' && disposition !== 'fixed');

/** The last answer to each comment, where it was one of these. */
export const commentsAnswered = ({ review_comments: all }: Session, as: (disposition: string) => boolean): Remark[] =>
  [...new Map(all.map((comment) => [comment.id, comment])).values()]
    .filter(({ type, disposition }) => type !== 'check' && as(disposition))
    .map(remarkOfComment);

export function remarkOfComment(comment: ReviewComment): Remark {
  const { type, source, batch, summary, disposition, reason, url, fix_commit: commit } = comment;
  const what = type === 'check' ? `The check ${source} failed` : `${source || 'A reviewer'} wrote`;
  const quote = summary ? `${what}: "${sentence(summary)}"` : `${what}.`;
  const text = `${quote} Answered as ${disposition || 'nothing'}${commit ? ', in:' : '.'}`;
  return { text, by: 'tools', batch, code: commit?.slice(0, 12), said: reason ?? undefined, url };
}

export const feedbackConcerns = (session: Session): Concern[] => [
  ...excusedChecks(session).map((check): Concern => ({ kind: 'waiver', ...remarkOfComment(check) })),
  ...commentsAnswered(session, (as) => as !== 'fixed' && as !== 'deferred').map(
    (remark): Concern => ({ kind: 'feedback', ...remark }),
  ),
];
