// Assertions that left their test but live on: in another test, in a helper, or as a row of a table.
import { groupBy, type Matching, matchNearby } from '../collections';
import { isLiteral, isName } from '../source/groups';
import { type Renamings, stillHolds } from './equivalence';
import { calleesOf, literalsOf } from './literals';
import { covers, findStandIns, type Helpers, helpersOf, isRow, offers, type StandIn } from './stand-ins';
import type { Check, Unit } from './types';

export interface Comparison {
  old: Unit;
  now: Unit;
  kept: [Check, Check][];
  lost: Check[];
  gained: Check[];
}

/** An assertion that left a test or came to one. */
interface Move {
  check: Check;
  unit: Unit;
  /** The comparison of that test, if both versions have it. */
  within?: Comparison;
}

const MAX_CANDIDATES = 40;
/** A helper is read again for each test that calls it. */
const MAX_HELPER_TOKENS = 3000;
const MOST = 0.8;
const GO_REPORT = /^(?:Error|Fatal|Log)f?$/;

const isSilenced = (unit?: Unit): boolean =>
  unit !== undefined && (unit.marks.some(({ condition, focus }) => !condition && !focus) || isSilenced(unit.parent));

const hasMost = (values: string[], has: (value: string) => boolean): boolean =>
  values.slice(0, 200).filter(has).length >= MOST * Math.min(200, values.length);

const inputsOf = ({ expanded }: Check): string[] => literalsOf(expanded.flat());

/** A test's values, without its failure messages. */
const valuesOf = ({ tokens }: Unit): string[] => [
  ...new Set(tokens.slice(0, 2000).filter((token, i) => isLiteral(token) && !GO_REPORT.test(tokens[i - 2] ?? ''))),
];

const helpersIn = (units: Unit[]): Helpers =>
  groupBy(
    units.filter(({ kind, tokens }) => kind === 'helper' && tokens.length <= MAX_HELPER_TOKENS),
    ({ name }) => name,
  );

/** The test now says something else of the same subject, so the assertion was changed unless its whole test moved. */
function isOverwritten({ check, within }: Move): boolean {
  const subjects = new Set(check.operands.filter((operand) => operand.some(isName)).map(String));
  return Boolean(
    within?.gained
      .slice(0, MAX_CANDIDATES)
      .some(({ operands }) => operands.some((operand) => subjects.has(String(operand)))),
  );
}

/** Many tests say `expect(result).toBe(true)`, so an assertion has moved only if what fed it came too. */
function movedAsWritten(departures: Move[], arrivals: Move[], renamings: Renamings): Check[] {
  const [byValue, byText] = [
    groupBy(arrivals, ({ check }) => check.expandedKey),
    groupBy(arrivals, ({ check }) => check.key),
  ];
  const taken = new Set<Move>();
  // Outside a test, an assertion may be in a function that nothing runs.
  const isAsSure = (from: Move, to: Move): boolean =>
    to.check.reach.obstacles <= from.check.reach.obstacles &&
    (to.unit.kind === 'test' || from.unit.kind === 'suite' || isRow(to.check));
  const hasMoved = (from: Move, to: Move): boolean => {
    const given = new Set(inputsOf(to.check));
    const has = (value: string): boolean => given.has(value) || to.unit.words.has(value);
    return (
      isAsSure(from, to) &&
      inputsOf(from.check).every(has) &&
      (!isOverwritten(from) || hasMost(valuesOf(from.unit), has))
    );
  };
  const take = (from: Move, group: Move[] = []): boolean => {
    while (group[0] && taken.has(group[0])) group.shift();
    const to = group.slice(0, MAX_CANDIDATES).find((other) => !taken.has(other) && hasMoved(from, other));
    if (to) taken.add(to);
    return to !== undefined;
  };
  const moved = new Set(departures.filter((from) => take(from, byValue.get(from.check.expandedKey))));
  for (const from of departures) if (!moved.has(from) && take(from, byText.get(from.check.key))) moved.add(from);
  // A short test that is renamed with the function that it tests has little else to be known by.
  const renamed = matchNearby(
    departures.filter((from) => !moved.has(from) && !from.within),
    arrivals.filter((to) => !taken.has(to)),
    (from, to) =>
      hasMoved(from, to) && stillHolds(from.check, to.check, { ...renamings, old: from.unit, now: to.unit }),
  );
  return [...moved, ...renamed.pairs.map(([from]) => from)].map(({ check }) => check);
}

function mayStandIn(standIn: StandIn, move: Move, isTable: boolean): boolean {
  const { check, unit, within } = move;
  const { host } = standIn;
  // Small values are everywhere, so code that is no table stands in for a row only if the whole table went.
  const isDissolved = isTable && !within?.now.checks.some(isRow);
  if (!isDissolved && (host.kind === 'plain' || (host.kind === 'helper' && isRow(check)))) return false;
  if (host.test === within?.now) {
    // A row or a call that was edited does not stand in for itself.
    const isEdited = host.kind === 'table' ? isTable : check.relation === 'call' && !host.checks.has('call');
    return !isEdited && (host.kind !== 'plain' || isRow(check)) && covers(standIn, check);
  }
  const callees = calleesOf(isRow(check) ? unit.tokens.slice(0, 2000) : check.expanded.flat());
  return (
    covers(standIn, check) &&
    (!isOverwritten(move) || hasMost(valuesOf(unit), (value) => host.words.has(value))) &&
    hasMost(inputsOf(check), (value) => offers(standIn, value)) &&
    (callees.length === 0 || callees.some((name) => host.words.has(name)))
  );
}

function replacedByStandIns(departures: Move[], standIns: StandIn[]): Check[] {
  const byTest = groupBy(standIns, ({ host }) => host.test);
  const byValue = groupBy(
    standIns.flatMap((standIn) => [...standIn.values].map((value) => ({ value, standIn }))),
    ({ value }) => value,
  );
  // A test that became a helper has its assertions there, as they were written.
  const byText = groupBy(
    [...new Map(standIns.toReversed().map((standIn) => [standIn.host, standIn])).values()]
      .filter(({ host }) => host.kind === 'helper')
      .flatMap((standIn) => [...standIn.host.checks.values()].flat().map(({ key }) => ({ key, standIn }))),
    ({ key }) => key,
  );
  const holdersOf = (check: Check): StandIn[] => {
    const [rarest = []] = inputsOf(check)
      .map((value) => byValue.get(value) ?? [])
      .filter(({ length }) => length > 0)
      .sort((a, b) => a.length - b.length);
    return [rarest, byText.get(check.key) ?? []].flatMap((held) =>
      held.slice(0, MAX_CANDIDATES).map(({ standIn }) => standIn),
    );
  };
  return [...groupBy(departures, ({ unit }) => unit)].flatMap(([unit, moves]) => {
    const isTable = unit.checks.some(isRow);
    const own = byTest.get(moves[0]?.within?.now ?? unit)?.slice(0, MAX_CANDIDATES) ?? [];
    const fitting = (move: Move, candidates: StandIn[]): StandIn | undefined =>
      candidates.find((standIn) => mayStandIn(standIn, move, isTable));
    const found = moves.map((move) => fitting(move, [...own, ...holdersOf(move.check)]));
    // An assertion with no values of its own goes where the others went.
    const used = found.filter((standIn) => standIn !== undefined).slice(0, MAX_CANDIDATES);
    return moves.filter((move, i) => found[i] ?? fitting(move, used)).map(({ check }) => check);
  });
}

/** Calls of a helper whose assertions the test now makes itself. */
function inlinedCalls({ old, now, lost, gained }: Comparison, helpers: Helpers): Check[] {
  const relations = new Set(gained.map(({ relation }) => relation));
  const called = lost.length > 0 ? helpersOf(old, helpers) : [];
  return lost.filter(({ relation, operands }) => {
    const helper = called.find(({ name }) => relation === 'call' && name === operands[0]?.[0]);
    return (
      helper?.checks.every((check) => relations.has(check.relation)) &&
      literalsOf(operands.flat()).every((value) => now.words.has(value))
    );
  });
}

/** The lost assertions, and the lost tests, that the new tests still make. */
export function findSurvivors(
  comparisons: Comparison[],
  units: Matching<Unit>,
  renamings: Renamings,
): Set<Check | Unit> {
  const before = [...units.pairs.map(([old]) => old), ...units.lost];
  const after = [...units.pairs.map(([, now]) => now), ...units.gained].filter((unit) => !isSilenced(unit));
  const [oldHelpers, newHelpers] = [helpersIn(before), helpersIn(after)];
  const children = groupBy(after, ({ parent }) => parent);
  const growth = [...comparisons, ...units.gained.map((now) => ({ old: undefined, now, gained: now.checks }))].filter(
    ({ now }) => !isSilenced(now),
  );
  const departures: Move[] = [
    ...comparisons.flatMap((within) => within.lost.map((check) => ({ check, unit: within.old, within }))),
    ...units.lost.flatMap((unit) => unit.checks.map((check) => ({ check, unit }))),
  ];
  const arrivals = growth
    .filter(({ now }) => now.kind !== 'helper')
    .flatMap(({ now, gained }) => gained.filter(({ reach }) => !reach.never).map((check) => ({ check, unit: now })));
  const standIns = growth.flatMap(({ old, now, gained }) => {
    const inner = gained.some(isRow) ? (children.get(now) ?? []).slice(0, MAX_CANDIDATES) : [];
    const isIdle = departures.length === 0 || (!old && now.kind === 'helper');
    return isIdle ? [] : findStandIns(now, old, gained, inner, newHelpers);
  });
  const survivors = new Set<Check | Unit>([
    ...movedAsWritten(departures, arrivals, renamings),
    ...replacedByStandIns(departures, standIns),
    ...comparisons.flatMap((comparison) => inlinedCalls(comparison, oldHelpers)),
  ]);
  const newValues = new Set(
    growth.flatMap(({ now, gained }) =>
      gained.length > 0 || now.kind === 'helper' ? [...now.words, ...gained.flatMap(inputsOf)] : [],
    ),
  );
  const bodyOf = ({ file, parent, tokens }: Unit): string => [file, parent?.name, ...tokens].join(' ');
  const remaining = new Set(after.filter(({ kind }) => kind === 'test').map(bodyOf));
  const parents = new Set(units.pairs.map(([old]) => old.parent));
  const livesOn = (unit: Unit): boolean => {
    if (unit.tokens.length > 0 && !unit.checks.some(isRow) && remaining.has(bodyOf(unit))) return true;
    if (unit.checks.length === 0) return parents.has(unit) || (unit.tokens.length === 0 && isSilenced(unit));
    return (
      unit.checks.every((check) => survivors.has(check)) && hasMost(valuesOf(unit), (value) => newValues.has(value))
    );
  };
  return new Set([...survivors, ...units.lost.filter(livesOn)]);
}
