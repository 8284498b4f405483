// Compares the tests of all changed files at once, so that what has only moved is found again.
import { listSome } from '../../system/strings';
import type { Change } from '../changes';
import { likeness, matchBy, matchNearby } from '../collections';
import { contrast, excerpt } from '../edits';
import type { FindingKind, Weakening } from '../types';
import { editOf, isLooser } from './changed';
import { isImplied, type Setting, stillHolds } from './equivalence';
import { findMarks } from './marks';
import { pairUnits } from './pair';
import { type FindGone, findRemovedCode } from './removed-code';
import { type Comparison, findSurvivors } from './survivors';
import type { Check, Unit } from './types';
import { vocabularyOf } from './vocabulary';

const MAX_STRICTER = 30;

function about(unit: Unit, kind: FindingKind, line: number, message: string, ...identity: string[]): Weakening {
  const where = unit.name && kind !== 'test-deleted' ? ` in "${excerpt(unit.name)}"` : '';
  return { kind, file: unit.file, line, message: message + where, identity: [unit.name, ...identity] };
}

function compareChecks(setting: Setting): Comparison {
  const { old, now } = setting;
  const exact = matchBy(
    old.checks,
    now.checks,
    (check) => `${check.key} ${check.reach.obstacles}`,
    ({ key }) => key,
    ({ expandedKey }) => expandedKey,
  );
  const loose = matchNearby(exact.lost, exact.gained, (a, b) => stillHolds(a, b, setting));
  const kept = [...exact.pairs, ...loose.pairs];
  const stricter = loose.pairs.slice(0, MAX_STRICTER).map(([, check]) => check);
  const lost = loose.lost.filter((check) => {
    const implying = stricter.find((other) => isImplied(check, other));
    if (implying) kept.push([check, implying]);
    return !implying;
  });
  return { old, now, kept, lost, gained: loose.gained };
}

function changed(old: Check, now: Check, unit: Unit, looser = isLooser(old, now)): Weakening {
  const kind = old.relation.includes('snapshot') ? 'snapshot-rewritten' : 'assertion-changed';
  const found = about(unit, kind, now.line, `changed ${contrast(old.text, now.text).join(' to ')}`, now.key);
  return { ...found, ...editOf(old, now), nature: looser ? 'weakened' : 'changed' };
}

function withItsCode(loss: Weakening, gone: string[]): Weakening {
  if (gone.length === 0) return loss;
  const message = `${loss.message} with the code under test: ${listSome(gone)} went in the same change`;
  return { ...loss, nature: 'removed-with-code', message, gone };
}

/** An assertion that makes the same claim can still be weaker: it accepts anything truthy, or it may not run. */
function blunted(old: Check, now: Check, unit: Unit): Weakening[] {
  if (old.precision === 'exact' && now.precision === 'loose' && now.relation.endsWith('true'))
    return [changed(old, now, unit, true)];
  const isCutOff = now.reach.never ? !old.reach.never : now.reach.obstacles > old.reach.obstacles;
  if (!isCutOff) return [];
  const message = `has an assertion that now ${excerpt(now.reach.nearest)}: ${excerpt(now.text)}`;
  return [about(unit, 'assertion-unreachable', now.line, message, now.key, now.reach.nearest)];
}

/** A change is known by what the assertion became, which is the same from any base. */
function weakenedChecks(
  { old: was, now: unit, lost, gained }: Omit<Comparison, 'kept'>,
  findGone: FindGone,
): Weakening[] {
  const isAlike = (a: Check, b: Check): boolean =>
    likeness(new Set(a.operands.flat()), new Set(b.operands.flat())) >= 0.4;
  const alike = matchNearby(lost, gained, isAlike);
  const goneFrom = (check: Check): string[] => findGone(was, check.expanded.flat());
  const rest = matchNearby(
    alike.lost,
    alike.gained,
    (a, b) => (a.relation === 'row') === (b.relation === 'row') && goneFrom(a).length === 0,
  );
  const removed = rest.lost.map((check) => {
    const message = `lost the ${check.relation === 'row' ? 'case' : 'assertion'} ${excerpt(check.text)}`;
    return withItsCode(about(unit, 'assertion-removed', unit.line, message, check.key), goneFrom(check));
  });
  return [...[...alike.pairs, ...rest.pairs].map(([old, now]) => changed(old, now, unit)), ...removed];
}

function shortenedTimeouts(old: Unit, now: Unit): Weakening[] {
  const { lost, gained } = matchBy(old.timeouts, now.timeouts, ({ name, amount }) => `${name} ${amount}`);
  return matchBy(lost, gained, ({ name }) => name)
    .pairs.filter(([a, b]) => b.amount < a.amount)
    .map(([a, b]) =>
      about(now, 'timeout-shortened', b.line, `shortened ${b.name} from ${a.text} to ${b.text}`, b.name, b.text),
    );
}

function declaredNames(units: Unit[]): Set<string> {
  return new Set(
    units.flatMap((unit) => (unit.kind === 'suite' ? [unit.name, ...unit.variables.keys()] : [unit.name])),
  );
}

export async function compareTests(before: Unit[], after: Unit[], changes: Change[]): Promise<Weakening[]> {
  if (before.length + after.length === 0) return [];
  const units = pairUnits(before, after);
  const vocabulary = vocabularyOf(changes);
  const stillDeclared = declaredNames(after);
  const retiredInTests = new Set([...declaredNames(before)].filter((name) => !stillDeclared.has(name)));
  const comparisons = units.pairs.map(([old, now]) => compareChecks({ old, now, vocabulary, retiredInTests }));
  const survivors = findSurvivors(comparisons, units, { vocabulary, retiredInTests });
  const deleted = new Set(units.lost.filter((unit) => unit.kind === 'test' && !survivors.has(unit)));
  const losers = [...units.lost, ...comparisons.flatMap(({ old, lost }) => (lost.length > 0 ? [old] : []))];
  const findGone = await findRemovedCode(changes, vocabulary, losers, after);
  const missing = (checks: Check[]): Check[] => checks.filter((check) => !survivors.has(check));
  const describeDeleted = (unit: Unit): Weakening => {
    const message = `lost the test "${excerpt(unit.name || unit.checks[0]?.text || '')}"`;
    const used = [...unit.words, ...unit.checks.flatMap(({ expanded }) => expanded.flat())];
    return withItsCode(about(unit, 'test-deleted', unit.line, message), findGone(unit, used));
  };
  return [
    ...[...deleted].filter(({ parent }) => !parent || !deleted.has(parent)).map(describeDeleted),
    ...units.lost
      .filter((unit) => unit.kind === 'suite')
      .flatMap((old) => weakenedChecks({ old, now: old, lost: missing(old.checks), gained: [] }, findGone)),
    ...findMarks(units),
    ...comparisons.flatMap(({ old, now, kept, lost, gained }) => [
      ...kept.flatMap(([a, b]) => blunted(a, b, now)),
      ...weakenedChecks({ old, now, lost: missing(lost), gained }, findGone),
      ...shortenedTimeouts(old, now),
    ]),
  ];
}
