// Finds each old test among the new ones, wherever it has moved and whatever it is now called.
import { groupBy, likeness, type Matching, matchBy } from '../collections';
import { isLiteral, isName } from '../source/groups';
import type { Unit } from './types';

const LIKE_ENOUGH = 0.6;
/** A token in more tests than this says nothing about which of them is meant. */
const COMMON = 12;

const titlesOf = (unit?: Unit): string[] => (unit?.parent ? [...titlesOf(unit.parent), unit.name] : []);

const bodyOf = (unit: Unit): string => unit.tokens.join(' ');
const featuresOf = (unit: Unit): Set<string> =>
  new Set([
    ...[...unit.words].filter((token) => isName(token) || isLiteral(token)),
    ...unit.checks.map(({ key }) => key),
  ]);

function pairAlike({ pairs, lost, gained }: Matching<Unit>): Matching<Unit> {
  const features = new Map([...lost, ...gained].map((unit) => [unit, featuresOf(unit)]));
  const of = (unit: Unit): Set<string> => features.get(unit) ?? new Set();
  const index = groupBy(
    gained.flatMap((unit) => [...of(unit), unit.name].map((feature) => ({ feature, unit }))),
    ({ feature }) => feature,
  );
  const candidates = lost.flatMap((old) => {
    const holders = [old.name, ...of(old)]
      .map((feature) => index.get(feature) ?? [])
      .filter(({ length }) => length <= COMMON);
    return [...new Set(holders.flat().map(({ unit }) => unit))]
      .slice(0, 4 * COMMON)
      .map((now) => ({ old, now, score: likeness(of(old), of(now)) + (old.name === now.name ? 0.4 : 0) }))
      .filter(({ now, score }) => score >= LIKE_ENOUGH && now.kind === old.kind);
  });
  const taken = new Set<Unit>();
  for (const { old, now } of candidates.sort((a, b) => b.score - a.score)) {
    if (taken.has(old) || taken.has(now)) continue;
    taken.add(old).add(now);
    pairs.push([old, now]);
  }
  return { pairs, lost: lost.filter((unit) => !taken.has(unit)), gained: gained.filter((unit) => !taken.has(unit)) };
}

export function pairUnits(before: Unit[], after: Unit[]): Matching<Unit> {
  const place = (unit: Unit): string => [unit.kind, unit.file, ...titlesOf(unit)].join('\0');
  const withBody = (unit: Unit, key: string): string => (unit.tokens.length > 0 ? `${key}\0${bodyOf(unit)}` : '');
  return pairAlike(
    matchBy(
      before,
      after,
      (unit) => withBody(unit, place(unit)),
      (unit) => withBody(unit, unit.kind + unit.name),
      (unit) => (unit.name || unit.kind === 'suite' ? place(unit) : ''),
      (unit) => withBody(unit, unit.kind),
      (unit) =>
        unit.name ? [unit.kind, ...titlesOf(unit)].join('\0') + (unit.tokens.length > 0 ? unit.file : '') : '',
      (unit) => (unit.name ? [unit.kind, unit.file, unit.name].join('\0') : ''),
    ),
  );
}
