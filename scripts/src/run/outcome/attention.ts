// What in a run needs the person's eyes. The log, the closing summary and the report all draw on it.
import type { Note, Session } from '../../schemas/session';
import { count, listSome } from '../../system/strings';
import { scopeConcerns } from './concerns/batches';
import { concernOfEvent } from './concerns/events';
import { evidenceConcerns } from './concerns/evidence';
import { feedbackConcerns } from './concerns/feedback';
import { CONCERNS, type Concern, seen } from './concerns/kinds';
import { reviewConcerns } from './concerns/reviews';
import { waiverConcerns } from './concerns/waivers';

function conditions({ constitution, set_aside: aside }: Session): Concern[] {
  const files = Object.keys(aside);
  return [
    constitution?.unfilled && `${constitution.path} is an unfilled template, so nothing was judged by it.`,
    files.length > 0 && `Untracked at the start, and present while the gates ran: ${listSome(files)}`,
  ].flatMap((text) => (text ? seen('conditions', text) : []));
}

const concernOfNote = ({ kind, batch, text }: Note): Concern[] =>
  kind === 'deviation' || kind === 'instruction' || kind === 'decision' || kind === 'proposal'
    ? [{ kind, batch, text, by: 'agent' }]
    : [];

/** The same thing in several batches is said once, and then belongs to none of them. */
function withoutRepeats(concerns: Concern[]): Concern[] {
  const groups = new Map<string, Concern[]>();
  for (const concern of concerns) {
    const key = JSON.stringify([concern.kind, concern.place, concern.text, concern.code, concern.said]);
    const group = groups.get(key);
    if (group) group.push(concern);
    else groups.set(key, [concern]);
  }
  return [...groups.values()].flatMap(([first, ...repeats]) => {
    if (!first || repeats.length === 0) return first ?? [];
    const batch = repeats.every((other) => other.batch === first.batch) ? first.batch : null;
    return { ...first, batch, text: `${count(repeats.length + 1, 'time')}: ${first.text}` };
  });
}

/** In the order of `CONCERNS`. */
export function concernsOf(session: Session): Concern[] {
  const order = Object.keys(CONCERNS);
  return withoutRepeats([
    ...reviewConcerns(session),
    ...evidenceConcerns(session),
    ...waiverConcerns(session),
    ...scopeConcerns(session),
    ...feedbackConcerns(session),
    ...conditions(session),
    ...session.events.flatMap(concernOfEvent),
    ...session.notes.filter(({ text }) => text !== session.revisions.at(-1)?.request).flatMap(concernOfNote),
  ]).sort((a, b) => order.indexOf(a.kind) - order.indexOf(b.kind));
}
