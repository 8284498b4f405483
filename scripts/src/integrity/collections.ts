export function groupBy<T, Key>(items: T[], keyOf: (item: T) => Key): Map<Key, T[]> {
  const groups = new Map<Key, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

export interface Matching<T> {
  pairs: [T, T][];
  lost: T[];
  gained: T[];
}

/** Pairs items that have the same key, in order, trying each way of making a key in turn. An empty key pairs nothing. */
export function matchBy<T>(before: T[], after: T[], ...keys: ((item: T) => string)[]): Matching<T> {
  const matching: Matching<T> = { pairs: [], lost: before, gained: after };
  for (const keyOf of keys) {
    const { lost, gained } = matching;
    const waiting = groupBy([...gained.entries()].reverse(), ([, item]) => keyOf(item));
    waiting.delete('');
    const taken = new Set<number>();
    matching.lost = lost.filter((item) => {
      const partner = waiting.get(keyOf(item))?.pop();
      if (!partner) return true;
      matching.pairs.push([item, partner[1]]);
      taken.add(partner[0]);
      return false;
    });
    matching.gained = gained.filter((_, i) => !taken.has(i));
  }
  return matching;
}

const NEIGHBOURS = 30;

/** Pairs what `fits`. Each item is tried against the next few that are free, which keeps the work linear. */
export function matchNearby<T>(before: T[], after: T[], fits: (old: T, now: T) => boolean): Matching<T> {
  const pairs: [T, T][] = [];
  const free = after.toReversed();
  const lost = before.filter((old) => {
    const from = Math.max(0, free.length - NEIGHBOURS);
    const at = free.slice(from).findLastIndex((now) => fits(old, now));
    if (at >= 0) pairs.push([old, free.splice(from + at, 1)[0] as T]);
    return at < 0;
  });
  return { pairs, lost, gained: free.reverse() };
}

/** The share of all their members that two sets have in common. */
export function likeness<T>(a: Set<T>, b: Set<T>): number {
  const [small, large] = a.size < b.size ? [a, b] : [b, a];
  let shared = 0;
  for (const member of small) if (large.has(member)) shared++;
  return shared / Math.max(1, a.size + b.size - shared);
}
