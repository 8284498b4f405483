// Whether a failing run is any worse than an earlier one. What cannot be told apart is never called the same.
import type { Fingerprint, GateProof } from '../schemas/gate-proof';
import { count } from '../system/strings';
import type { GateResult } from './types';

export type Basis = NonNullable<GateProof['compared']>;

export type Comparison =
  | { isWorse: false; basis: Basis }
  /** `added` are places among the later run's marks. */
  | { isWorse: true; why: string; added: number[] };

interface Run {
  fingerprint: Fingerprint;
  totals?: GateResult['totals'];
}

export const marksOf = (marks = ''): string[] => marks.split(' ').filter(Boolean);

const WHOLE = (mark: string): string => mark;
const BY_LINE = (mark: string): string => mark.split('.')[0] ?? mark;
const BY_FILE = (mark: string): string => mark.split('.').at(-1) ?? mark;

/** Pairs the marks off, each at most once, trying one key after another. Returns the places of those left over. */
function pairOff(
  old: string[],
  now: string[],
  keys: ((mark: string) => string)[],
): { gone: number[]; added: number[] } {
  const [gone, added] = [new Set(old.keys()), new Set(now.keys())];
  for (const keyOf of keys) {
    const waiting = new Map<string, number[]>();
    for (const i of gone) {
      const key = keyOf(old[i] ?? '');
      waiting
        .set(key, waiting.get(key) ?? [])
        .get(key)
        ?.push(i);
    }
    for (const i of added) {
      const partner = waiting.get(keyOf(now[i] ?? ''))?.pop();
      if (partner !== undefined && gone.delete(partner)) added.delete(i);
    }
  }
  return { gone: [...gone], added: [...added] };
}

export const failureCount = ({ of, marks, unmarked }: Fingerprint): number | undefined =>
  of === 'failures' ? marksOf(marks).length + unmarked : undefined;

const isComplete = ({ of, unmarked, ends_early }: Fingerprint): boolean =>
  of === 'failures' && unmarked === 0 && !ends_early;

/** The marks of the failures that are gone, where both runs show all of theirs. */
export function fixedSince(old: Fingerprint, now: Fingerprint): string | undefined {
  if (!isComplete(old) || !isComplete(now)) return undefined;
  const marks = marksOf(old.marks);
  const { gone } = pairOff(marks, marksOf(now.marks), [WHOLE, BY_LINE, BY_FILE]);
  return gone.map((i) => marks[i]).join(' ') || undefined;
}

export function withoutFixed(old: Fingerprint, fixed: string | undefined): Fingerprint {
  if (!fixed) return old;
  const marks = marksOf(old.marks);
  return {
    ...old,
    marks: pairOff(marks, marksOf(fixed), [WHOLE])
      .gone.map((i) => marks[i])
      .join(' '),
  };
}

/** With `loosely`, an old diagnostic may be on a line that was edited, and unshown ones are only counted. */
export function compareRuns(earlier: Run, later: Run, loosely = false): Comparison {
  const [old, now] = [earlier.fingerprint, later.fingerprint];
  const worse = (why: string, added: number[] = []): Comparison => ({ isWorse: true, why, added });
  if (old.of === 'failures' && now.of === 'output') return worse('it now fails before any failure is named');
  if (earlier.totals && !later.totals) return worse('it now ends before its tests are counted');
  const keys = loosely ? [WHOLE, BY_LINE, BY_FILE] : [WHOLE, BY_LINE];
  if (now.of === 'output') {
    const known = new Set(marksOf(old.marks));
    const added = marksOf(now.marks).flatMap((mark, i) => (known.has(mark) ? [] : i));
    const isSame = added.length === 0 && old.exit_code === now.exit_code && now.unmarked <= old.unmarked;
    return isSame
      ? { isWorse: false, basis: 'output' }
      : worse('its failures cannot be read, and its output is not as at the start', added);
  }
  if (old.of === 'output') return worse('it fails in another way than at the start', [...marksOf(now.marks).keys()]);
  const { added } = pairOff(marksOf(old.marks), marksOf(now.marks), keys);
  const [before = 0, after = 0] = [failureCount(old), failureCount(now)];
  // Where a tool lists only its first few, fixing one brings another into view.
  const mayBeUnshown = loosely && old.unmarked > 0;
  if (added.length > 0 && !mayBeUnshown) return worse(count(added.length, 'new failure'), added);
  if (after > before) return worse(`it has ${count(after, 'failure')}, where it had ${before}`, added);
  return { isWorse: false, basis: now.ends_early ? 'early' : now.unmarked > 0 || loosely ? 'count' : 'failures' };
}
