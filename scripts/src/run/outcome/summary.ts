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

const SHORT_LIST = 12;

/** The run's result in one sentence. */
export function verdictOf(session: Session, delivery?: Delivery): string {
  const { headline, progress } = answerOf(session, delivery);
  return `${headline}: ${progress}.`;
}

/** The advice is a line of its own, so that a long reason cannot cut a command short. */
function linesOfConcern(concern: Concern): string[] {
  const { kind, batch, namesBatch, by, place, text, code, said, url, question, advice } = concern;
  const about = CONCERNS[kind];
  const where = batch && !namesBatch ? `Batch ${batch}` : undefined;
  const label = 'label' in about ? about.label : undefined;
  const opening = label && where ? `${label}, in batch ${batch}` : (label ?? where);
  const fact = [place && `${place}:`, text, code].filter(Boolean).join(' ');
  const words = said ? `${sentence(fact)} The agent says: ${sentence(said)}` : fact;
  return [
    [opening && `${opening}:`, by === 'reviewer' && 'The reviewer says:', words, url].filter(Boolean).join(' '),
    ...(question ? [`It asks you: ${question}`] : []),
    ...(advice ? [`${advice.lead} ${advice.command}`] : []),
  ];
}

/** `limit` is for the concerns. A blocked batch is shown whatever it is, as only the person can free that. */
function linesOf(session: Session, delivery?: Delivery, limit = Infinity): string[] {
  const all = concernsOf(session);
  const shown = all.filter(({ kind }, i) => i < limit || kind === 'blocked');
  const waiting = session.batches.filter(({ status }) => session.outcome && status === 'pending');
  const more = all.length - shown.length + Math.max(0, waiting.length - limit);
  return [
    ...answerOf(session, delivery).points,
    ...shown.flatMap(linesOfConcern),
    ...waiting.slice(0, limit).map((batch) => `${titleOf(batch)} was ${whyLeft(session, batch)}.`),
    ...(more > 0 ? [`and ${more} more, in the report`] : []),
  ];
}

/** The closing summary, as Markdown. */
export const summaryOf = (session: Session): string =>
  `${verdictOf(session)}\n\n${bullets(linesOf(session).map(prose), "Nothing needs the person's attention.")}`;

/** The same for a terminal or a message, where room is short. */
export const shortSummaryOf = (session: Session, delivery?: Delivery): string =>
  [
    verdictOf(session, delivery),
    ...linesOf(session, delivery, SHORT_LIST).map(
      (line) => `- ${shorten(oneLine(line), 600).replace(/ \S{0,30}…$/, ' …')}`,
    ),
  ].join('\n');
