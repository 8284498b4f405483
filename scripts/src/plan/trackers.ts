// Boxes outside a batch that stand for it, such as "- [x] Milestone 1: Storage" under Progress.
import path from 'node:path';
import { type Document, type Entry, inherit, RANK } from './entries';
import { keyOf, parseNumbered } from './numbering';
import { linkTarget } from './sources';
import type { Unit } from './unit';
import { TIME_STAMP, UNIT } from './vocabulary';

/** Under "Prerequisites", a ticked "Phase 1" may be another plan's. */
const TRACKING = /^[^\p{L}]*(?:\w+ )?(?:progress|status|checklist|phases|milestones|batches|tasks)(?: tracking)?:?$/iu;
/** "Milestone 1 started" is news of a batch, and its tick does not finish it. */
const NEWS = /^(?!complete|done|finished|implemented)\p{Ll}/u;

/** As in "P4 [M2] Register the hook". */
const TAG = /^(?:\S{1,6} )?[[(](?:M|([a-z]+) )(\d+)[\])] /i;

function tagOf({ text }: Entry): string | undefined {
  const [, family = 'milestone', label] = TAG.exec(text.replace(TIME_STAMP, '')) ?? [];
  return label && UNIT.test(family.toLowerCase()) ? `${family.toLowerCase()} ${keyOf(label)}` : undefined;
}

/** A tagged box says what to do, where any other only names its batch. */
export const trackedTasks = ({ trackers = [] }: Unit): string[] =>
  trackers.filter(tagOf).map(({ text }) => text.replace(TIME_STAMP, '').replace(TAG, ''));

function namesOf({ text, links, file }: Entry): string[] {
  const words = text.replace(TIME_STAMP, '');
  const numbered = parseNumbered(words);
  const isNews = numbered && NEWS.test(numbered.title) && /\w $/.test(words.slice(0, -numbered.title.length));
  const label = numbered && UNIT.test(numbered.family) && !isNews ? `${numbered.family} ${keyOf(numbered.label)}` : [];
  return links.map((link) => path.resolve(path.dirname(file), linkTarget(link))).concat(label);
}

export function withTrackers({ entries }: Document, units: Unit[]): Unit[] {
  const inside = new Set(units.flatMap((unit) => unit.entries));
  const tracks = inherit(entries, true, ({ rank, text }, outer) =>
    rank > 1 && rank <= RANK.field
      ? TRACKING.test(text) || (rank === RANK.field && outer && !text.endsWith(':'))
      : outer,
  );
  const named = new Map<string, Entry[]>();
  const boxes = entries.filter((one, i) => one.box && tracks[i] && !inside.has(one));
  // Where only some have a tag, the others may be the rest of the same batch.
  const areTagged = boxes.every(tagOf);
  for (const entry of boxes) {
    for (const name of areTagged ? [tagOf(entry) ?? ''] : namesOf(entry))
      named
        .set(name, named.get(name) ?? [])
        .get(name)
        ?.push(entry);
  }
  return units.map((unit) => {
    const name = [unit.document?.file ?? '', `${unit.family} ${keyOf(unit.label)}`].find((one) => named.has(one)) ?? '';
    const trackers = named.get(name);
    named.delete(name);
    return { ...unit, trackers };
  });
}
