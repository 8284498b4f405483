// The run in a few lines, for the log, the closing commit, the terminal and notifications.
import { prose } from '../../report/markdown-text';
import type { Session } from '../../schemas/session';
import { oneLine, sentence, shorten } from '../../system/strings';
import { titleOf, whyLeft } from '../session/batches';
import { bullets } from '../session/templates';
import { CONCERNS, type Concern, concernsOf } from './attention';
import type { Delivery } from './delivery';
import { answerOf } from './headline';

/** The run's result in one sentence. */
export function verdictOf(session: Session, delivery?: Delivery): string {
  const { headline, progress } = answerOf(session, delivery);
  return `${headline}: ${progress}.`;
}

function lineOf({ kind, batch, text, code, said, url }: Concern): string {
  const about = CONCERNS[kind];
  const place = batch && !text.includes(`Batch ${batch} (`) ? `Batch ${batch}` : undefined;
  const label = 'label' in about ? about.label : undefined;
  const opening = label && place ? `${label}, in batch ${batch}` : (label ?? place);
  const fact = code ? `${text} ${text.endsWith(':') ? code : `(${code})`}` : text;
  const words = said ? `${sentence(fact)} The agent says: ${sentence(said)}` : fact;
  return [opening && `${opening}:`, words, url].filter(Boolean).join(' ');
}

const linesOf = (session: Session, delivery?: Delivery): string[] => [
  ...answerOf(session, delivery).points,
  ...concernsOf(session).map(lineOf),
  ...session.batches
    .filter(({ status }) => session.outcome && status === 'pending')
    .map((batch) => `${titleOf(batch)} was ${whyLeft(session, batch)}.`),
];

/** The closing summary, as Markdown. */
export const summaryOf = (session: Session): string =>
  `${verdictOf(session)}\n\n${bullets(linesOf(session).map(prose), "Nothing needs the person's attention.")}`;

const SHORT_LINES = 20;

/** The same for a terminal or a message, where room is short. */
export function shortSummaryOf(session: Session, delivery?: Delivery): string {
  const lines = linesOf(session, delivery);
  return [
    verdictOf(session, delivery),
    ...lines.slice(0, SHORT_LINES).map((line) => `- ${shorten(oneLine(line), 600)}`),
    ...(lines.length > SHORT_LINES ? [`- and ${lines.length - SHORT_LINES} more, in the report`] : []),
  ].join('\n');
}
