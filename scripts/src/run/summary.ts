import type { Session } from '../schemas/session';
import { count, markdownText, oneLine, shorten } from '../system/strings';
import { type Concern, concernsOf } from './attention';
import { isDone } from './batch/select';
import { bullets } from './templates';

/** The run's result in one sentence. */
export function verdictOf(session: Session): string {
  const { batches, outcome } = session;
  const tally = ['blocked', 'skipped'].flatMap((status) => {
    const n = batches.filter((batch) => batch.status === status).length;
    return n > 0 ? `, ${n} ${status}` : [];
  });
  const progress = `${batches.filter(({ status }) => status === 'complete').length} of ${count(batches.length, 'batch', 'batches')} complete${tally.join('')}`;
  if (!outcome) return `${session.state === 'running' ? 'Under way' : `The run is ${session.state}`}: ${progress}.`;
  if (!outcome.ready) return `The branch is not ready: ${progress}.`;
  if (session.interludes.at(-1)?.gates.length === 0)
    return `Finished but unproven, as the project has no gates: ${progress}.`;
  return `${batches.every(isDone) ? 'Ready for your review' : 'Partly done; what is on the branch is ready for your review'}: ${progress}.`;
}

const lineOf = ({ kind, batch, text }: Concern): string => `${kind}${batch ? `, batch ${batch}` : ''}: ${text}`;

const linesOf = (session: Session): string[] => [
  ...(session.outcome?.reasons ?? []).map((reason) => `not ready: ${reason}`),
  ...concernsOf(session).map(lineOf),
];

/** The closing summary, as Markdown. */
export const summaryOf = (session: Session): string =>
  `${verdictOf(session)}\n\n${bullets(linesOf(session).map(markdownText), "Nothing needs the person's attention.")}`;

/** The same for a terminal or a message, where room is short. */
export function shortSummaryOf(session: Session, limit = 20): string {
  const lines = linesOf(session);
  const shown = lines.slice(0, limit).map((line) => `- ${shorten(oneLine(line), 300)}`);
  return [
    verdictOf(session),
    ...shown,
    ...(lines.length > limit ? [`- and ${lines.length - limit} more, in the report`] : []),
  ].join('\n');
}
