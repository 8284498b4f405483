import type { EventKind, RunEvent } from '../../schemas/event';
import type { Session } from '../../schemas/session';
import { nowIso } from '../../system/clock';
import { redactAll } from '../../system/redact';

export type EventDetails = Partial<Omit<RunEvent, 'kind' | 'text' | 'batch' | 'fact'>>;

/** Records what the tools saw. A reason, a command or an address goes in `details`, never into `fact`. */
export function addEvent(
  session: Session,
  kind: EventKind,
  fact: string,
  batch: number | null = null,
  details: EventDetails = {},
): void {
  const tail = details.why ?? details.command ?? details.url;
  const words = tail === undefined ? { text: fact } : { text: `${fact}: ${tail}`, fact };
  session.events.push({ at: nowIso(), kind, batch, ...redactAll({ ...words, ...details }) });
}
