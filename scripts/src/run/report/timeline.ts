import type { Moment, Span, Timeline } from '../../report/model';
import type { Interlude, Session } from '../../schemas/session';
import { titleOf } from '../session/batches';

export const INTERLUDE_NAMES: Record<Interlude['kind'], string> = {
  entropy: 'Entropy check',
  scout: 'Scout item, now done',
  ready: 'Readiness check',
};

/** When the session last recorded anything. */
export function lastRecorded(session: Session): number {
  const { batches, events, notes, interludes, started_at: start, ended_at: end } = session;
  const records = [events, notes, interludes, batches.flatMap(({ phases }) => phases)].flat();
  return end
    ? Date.parse(end)
    : records.reduce((latest, { at }) => Math.max(latest, Date.parse(at)), Date.parse(start));
}

/** A wait ends when it said that it would, and a stop when the run was taken up. */
function waitsOf({ events }: Session, end: number): Span[] {
  const waits: Span[] = [];
  let stop: Span | undefined;
  for (const { kind, at, until } of events) {
    const from = Date.parse(at);
    if (kind === 'resume' && stop) stop.to = from;
    if (kind === 'resume') stop = undefined;
    if (kind === 'stop') stop = { from, to: end };
    if (kind === 'stop' && stop) waits.push(stop);
    if (kind === 'wait') waits.push({ from, to: Math.min(end, Date.parse(until ?? at)) });
  }
  return waits;
}

function momentsOf(session: Session): Moment[] {
  const moment = (at: string | null, text: string, isRestart = false): Moment[] =>
    at ? [{ at: Date.parse(at), text, isRestart }] : [];
  return [
    ...moment(session.started_at, 'The run began'),
    ...session.batches.flatMap((batch) => [
      ...moment(batch.started_at, `${titleOf(batch)} began`),
      ...moment(batch.completed_at, `${titleOf(batch)} was completed`),
    ]),
    ...session.events.flatMap(({ at, kind, text }) =>
      moment(at, kind === 'stop' ? `The run stopped: ${text}` : text, kind === 'restart'),
    ),
    ...session.interludes.flatMap(({ at, kind, summary, left }) =>
      moment(at, left ? summary : `${INTERLUDE_NAMES[kind]}: ${summary}`),
    ),
    ...moment(session.ended_at, 'The run ended'),
  ]
    .filter(({ at }) => Number.isFinite(at))
    .sort((a, b) => a.at - b.at);
}

export function timelineOf(session: Session, now: number): Timeline {
  const from = Date.parse(session.started_at);
  const to = Math.max(from, session.state === 'running' ? now : lastRecorded(session));
  return { from, to, waits: waitsOf(session, to), moments: momentsOf(session) };
}
