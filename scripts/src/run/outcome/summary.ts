// The run in a few lines, for the log, the closing commit, the terminal and notifications.
import { prose } from '../../report/markdown-text';
import type { Session } from '../../schemas/session';
import { oneLine, sentence, shorten } from '../../system/strings';
import { titleOf, whyLeft } from '../session/batches';
import { bullets } from '../session/templates';
import { concernsOf } from './attention';
import { CONCERNS, type Concern } from './concerns/kinds';
import type { Delivery } from './delivery';
import { answerOf } from './headline';

const SHORT_LINES = 20;

/** The run's result in one sentence. */
export function verdictOf(session: Session, delivery?: Delivery): string {
  const { headline, progress } = answerOf(session, delivery);
  return `${headline}: ${progress}.`;
}

/** The advice is a line of its own, so that a long reason cannot cut a command short. */
function linesOfConcern({ kind, batch, namesBatch, by, text, code, said, url, question, advice }: Concern): string[] {
  const about = CONCERNS[kind];
  const place = batch && !namesBatch ? `Batch ${batch}` : undefined;
  const label = 'label' in about ? about.label : undefined;
  const opening = label && place ? `${label}, in batch ${batch}` : (label ?? place);
  const fact = code ? `${text} ${text.endsWith(':') ? code : `(${code})`}` : text;
  const words = said ? `${sentence(fact)} The agent says: ${sentence(said)}` : fact;
  return [
    [opening && `${opening}:`, by === 'reviewer' && 'The reviewer says:', words, url].filter(Boolean).join(' '),
    ...(question ? [`It asks you: ${question}`] : []),
    ...(advice ? [`${advice.lead} ${advice.command}`] : []),
  ];
}

const linesOf = (session: Session, delivery?: Delivery): string[] => [
  ...answerOf(session, delivery).points,
  ...concernsOf(session).flatMap(linesOfConcern),
  ...session.batches
    .filter(({ status }) => session.outcome && status === 'pending')
    .map((batch) => `${titleOf(batch)} was ${whyLeft(session, batch)}.`),
];

/** The closing summary, as Markdown. */
export const summaryOf = (session: Session): string =>
  `${verdictOf(session)}\n\n${bullets(linesOf(session).map(prose), "Nothing needs the person's attention.")}`;

/** The same for a terminal or a message, where room is short. */
export function shortSummaryOf(session: Session, delivery?: Delivery): string {
  const lines = linesOf(session, delivery);
  return [
    verdictOf(session, delivery),
    ...lines.slice(0, SHORT_LINES).map((line) => `- ${shorten(oneLine(line), 600)}`),
    ...(lines.length > SHORT_LINES ? [`- and ${lines.length - SHORT_LINES} more, in the report`] : []),
  ].join('\n');
}
