// Assertions that left their test but live on: in another test, in a helper, or as a row of a table.
import { groupBy, type Matching, matchBy } from '../collections';
import { literalsOf } from './equivalence';
import type { Check, Unit } from './types';

export interface Comparison {
  old: Unit;
  now: Unit;
  kept: [Check, Check][];
  lost: Check[];
  gained: Check[];
}

const valuesOf = (checks: Check[]): string[] => literalsOf(checks.flatMap(({ operands }) => operands.flat()));

const isSilenced = (unit?: Unit): boolean =>
  unit !== undefined && (unit.marks.some(({ condition, focus }) => !condition && !focus) || isSilenced(unit.parent));

/** The helpers that a test calls, and those that they call. */
function helpersOf(unit: Unit, helpers: Map<string, Unit[]>): Unit[] {
  const called = (caller: Unit): Unit[] => [...caller.words].flatMap((word) => helpers.get(word)?.slice(0, 3) ?? []);
  const isOnlyDeclared = (helper: Unit): boolean =>
    helper.parent === unit && unit.tokens.indexOf(helper.name) === unit.tokens.lastIndexOf(helper.name);
  const direct = called(unit)
    .filter((helper) => helper !== unit && !isOnlyDeclared(helper))
    .slice(0, 20);
  return [...new Set([...direct, ...direct.flatMap(called).slice(0, 20)])].filter((helper) => helper !== unit);
}

/** Whether the same relation is still asserted somewhere among `checks`, and its values are all among `values`. */
function coverage(checks: Check[], values: string[]): (check: Check) => boolean {
  const relations = new Set(checks.filter(({ reach }) => !reach.never).map(({ relation }) => relation));
  const known = new Set(values);
  return (check) =>
    (relations.has(check.relation) || (/^(?:row|call)$/.test(check.relation) && relations.size > 0)) &&
    valuesOf([check]).every((value) => known.has(value));
}

function movedWithinReach(
  { old, now, lost, gained }: Comparison,
  oldHelpers: Map<string, Unit[]>,
  newHelpers: Map<string, Unit[]>,
): Check[] {
  const wasCalled = helpersOf(old, oldHelpers);
  const names = new Set(wasCalled.map(({ name }) => name));
  const extracted = helpersOf(now, newHelpers).filter(({ name }) => !names.has(name));
  const rows = old.checks.some(({ relation }) => relation === 'row')
    ? []
    : gained.filter(({ relation }) => relation === 'row');
  const isExtracted = coverage(
    [
      ...extracted.flatMap(({ checks }) => checks),
      ...(rows.length > 0 ? gained.filter(({ relation }) => relation !== 'row') : []),
    ],
    [...valuesOf(gained), ...extracted.flatMap(({ words }) => literalsOf(words))],
  );
  const isInlined = (check: Check): boolean => {
    const helper = wasCalled.find(({ name }) => check.relation === 'call' && name === check.operands[0]?.[0]);
    return helper !== undefined && inlined(check) && helper.checks.every(({ relation }) => relations.has(relation));
  };
  const relations = new Set(gained.map(({ relation }) => relation));
  const inlined = coverage(gained, literalsOf(now.words));
  return lost.filter((check) => isExtracted(check) || isInlined(check));
}

/** The lost assertions, and the lost tests, that the new tests still make. */
export function findSurvivors(
  comparisons: Comparison[],
  units: Matching<Unit>,
  before: Unit[],
  after: Unit[],
): Set<Check | Unit> {
  const [oldHelpers, newHelpers] = [before, after].map((all) =>
    groupBy(
      all.filter(({ kind }) => kind === 'helper'),
      ({ name }) => name,
    ),
  ) as [Map<string, Unit[]>, Map<string, Unit[]>];
  const growth = [...comparisons, ...units.gained.map((now) => ({ now, gained: now.checks }))].filter(
    ({ now, gained }) => gained.length > 0 && now.kind !== 'helper' && !isSilenced(now),
  );
  const arrivals = growth.flatMap(({ gained }) => gained.filter(({ reach }) => !reach.never));
  const departures = [...comparisons.flatMap(({ lost }) => lost), ...units.lost.flatMap(({ checks }) => checks)];
  const moved = matchBy(
    departures,
    arrivals,
    ({ expandedKey }) => expandedKey,
    ({ key }) => key,
  );
  const survivors = new Set<Check | Unit>([
    ...moved.pairs.map(([old]) => old),
    ...comparisons
      .filter(({ lost }) => lost.length > 0)
      .flatMap((comparison) => movedWithinReach(comparison, oldHelpers, newHelpers)),
  ]);
  const tables = growth.filter(({ gained }) => gained.some(({ relation }) => relation === 'row'));
  const tableValues = tables.flatMap(({ now, gained }) => [...valuesOf(gained), ...literalsOf(now.words)]);
  const isTabulated = coverage(
    tables.flatMap(({ now }) => now.checks),
    tableValues,
  );
  const newValues = new Set([...tableValues, ...growth.flatMap(({ now }) => literalsOf(now.words))]);
  const bodyOf = ({ file, parent, tokens }: Unit): string => [file, parent?.name, ...tokens].join(' ');
  const remaining = new Set(after.filter((unit) => unit.kind === 'test' && !isSilenced(unit)).map(bodyOf));
  const partners = new Set(units.pairs.map(([old]) => old.parent));
  const settle = (checks: Check[]): void => {
    for (const check of checks) if (isTabulated(check) && valuesOf([check]).length > 0) survivors.add(check);
  };
  for (const unit of units.lost) {
    const values = literalsOf(unit.words);
    const keepsValues = values.filter((value) => newValues.has(value)).length >= 0.8 * values.length;
    if (keepsValues) settle(unit.checks);
    const keepsChecks = unit.checks.every((check) => survivors.has(check) || (values.length > 0 && isTabulated(check)));
    if (
      unit.tokens.length > 0 &&
      unit.checks.every(({ relation }) => relation !== 'row') &&
      remaining.has(bodyOf(unit))
    )
      survivors.add(unit);
    const isPlaceholder = unit.tokens.length === 0 && isSilenced(unit);
    if (unit.checks.length > 0 ? keepsValues && keepsChecks : partners.has(unit) || isPlaceholder) survivors.add(unit);
  }
  // A test that became a table can keep its name.
  for (const { old, lost } of comparisons) if (!old.checks.some(({ relation }) => relation === 'row')) settle(lost);
  return survivors;
}
