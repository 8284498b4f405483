// From the codes that batches name to the statuses of features.
import { codeKey, type Entry, isLeaf, type Tracker } from './read';
import type { Status } from './status';
import { CODE } from './todo';
import { indexBy } from './update';

const MENTION = new RegExp(`(?<![\\w.-])${CODE}(?![\\w-]|\\.\\d)`, 'g');
const ONLY_REFERS =
  /\b(?:depends? on|blocked by|builds? on|after|before|needs|requires|see|like|unlike|not|without|except)\b[^;()]{0,40}$/i;

const partsOf = (feature: Entry): Entry[] => (isLeaf(feature) ? [feature] : feature.children.flatMap(partsOf));

/**
 * The features that some lines name as their work. A parent's code stands for all of its parts, unless the lines
 * name some of those. A code that is only referred to, as in "needs FR2", is no work of theirs.
 */
function featuresNamed({ features }: Tracker, lines: string[]): Set<Entry> {
  const byCode = indexBy(features, ({ code }) => [code]);
  const named = new Set(
    lines.flatMap((line) =>
      [...line.matchAll(MENTION)]
        .filter(({ index }) => !ONLY_REFERS.test(line.slice(Math.max(0, index - 60), index)))
        .flatMap(([code]) => byCode.get(codeKey(code)) ?? []),
    ),
  );
  const holdsNamed = ({ children }: Entry): boolean => children.some((child) => named.has(child) || holdsNamed(child));
  return new Set([...named].filter((feature) => !holdsNamed(feature)).flatMap(partsOf));
}

/** Marks what `done` names as complete, or as partial where `left` names it too. Returns the statuses that it replaced. */
export function markDone(tracker: Tracker, done: string[], left: string[][]): Record<string, Status> {
  const unfinished = new Set(left.flatMap((lines) => [...featuresNamed(tracker, lines)]));
  const before: [string, Status][] = [];
  for (const feature of featuresNamed(tracker, done)) {
    const status = unfinished.has(feature) ? 'partial' : 'complete';
    if (feature.status === 'complete' || feature.status === status) continue;
    before.push([feature.code, feature.status ?? 'not_started']);
    feature.status = status;
  }
  return Object.fromEntries(before);
}

export function restoreStatuses({ features }: Tracker, statuses: Record<string, Status>): void {
  for (const feature of features) if (Object.hasOwn(statuses, feature.code)) feature.status = statuses[feature.code];
}
