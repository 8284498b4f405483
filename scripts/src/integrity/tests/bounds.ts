// Claims that a number is above or below a limit.
import { numberOf } from './literals';
import { bothWays, isLength } from './operands';
import type { Claim, Same } from './types';

interface Bound {
  subject: string[];
  isFloor: boolean;
  /** Negated for a ceiling, so that more is always stricter. */
  limit: number;
  isReached: boolean;
}

export function boundOf({ relation, operands }: Claim): Bound | undefined {
  const sides = bothWays(operands);
  const at = sides.findIndex(([, value]) => !Number.isNaN(numberOf(value)));
  const [subject = [], value = []] = sides[at] ?? [];
  if (relation === 'not equal' && isLength(subject) && numberOf(value) === 0)
    return { subject, isFloor: true, limit: 1, isReached: true };
  if (at < 0 || operands.length !== 2 || !relation.endsWith('greater')) return undefined;
  const isReached = relation !== 'greater';
  const isFloor = (at === 0) !== isReached;
  const limit = numberOf(value) * (isFloor ? 1 : -1);
  // A length is a whole number, so more than 2 is at least 3.
  if (isLength(subject) && !isReached) return { subject, isFloor, limit: limit + 1, isReached: true };
  return { subject, isFloor, limit, isReached };
}

export function tightensBound(old: Claim, now: Claim, same: Same): boolean {
  const [a, b] = [boundOf(old), boundOf(now)];
  if (!a || !b || a.isFloor !== b.isFloor || !same(a.subject, b.subject)) return false;
  return b.limit > a.limit || (b.limit === a.limit && (a.isReached || !b.isReached));
}
