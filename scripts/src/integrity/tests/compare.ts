// Compares the tests of all changed files at once, so that what has only moved is found again.
import { oneLine, shorten } from '../../system/strings';
import type { Change } from '../changes';
import { likeness, matchBy, matchNearby } from '../collections';
import { isTestPath, languageOf } from '../languages';
import type { FindingKind, Weakening } from '../types';
import { isImplied, type Setting, stillHolds } from './equivalence';
import { findMarks } from './marks';
import { pairUnits } from './pair';
import { readUnits } from './read';
import { type Comparison, findSurvivors } from './survivors';
import type { Check, Unit } from './types';
import { vocabularyOf } from './vocabulary';

const MAX_STRICTER = 30;

const quote = (text: string): string => shorten(oneLine(text), 100);

/** Long assertions are quoted from just before the place where they differ. */
function contrast(a: string, b: string): string[] {
  let common = 0;
  while (common < a.length && a[common] === b[common]) common++;
  return [a, b].map((text) => quote(common > 70 ? `…${text.slice(common - 40)}` : text));
}

function unitsOf(file: string, text: string | undefined): Unit[] {
  const language = languageOf(file);
  if (!language || text === undefined || !(isTestPath(file, language) || language.inlineTests?.test(text))) return [];
  return readUnits(file, text, language);
}

function about(unit: Unit, kind: FindingKind, line: number, message: string, ...identity: string[]): Weakening {
  const where = unit.name && kind !== 'test-deleted' ? ` in "${quote(unit.name)}"` : '';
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

function changed(old: Check, now: Check, unit: Unit): Weakening {
  const kind = old.relation.includes('snapshot') ? 'snapshot-rewritten' : 'assertion-changed';
  return about(unit, kind, now.line, `changed ${contrast(old.text, now.text).join(' to ')}`, now.key);
}

/** An assertion that makes the same claim can still be weaker: it accepts anything truthy, or it may not run. */
function blunted(old: Check, now: Check, unit: Unit): Weakening[] {
  if (old.precision === 'exact' && now.precision === 'loose' && now.relation.endsWith('true'))
    return [changed(old, now, unit)];
  const isCutOff = now.reach.never ? !old.reach.never : now.reach.obstacles > old.reach.obstacles;
  if (!isCutOff) return [];
  const message = `has an assertion that now ${quote(now.reach.nearest)}: ${quote(now.text)}`;
  return [about(unit, 'assertion-unreachable', now.line, message, now.key, now.reach.nearest)];
}

/** A change is known by what the assertion became, which is the same from any base. */
function weakenedChecks(unit: Unit, lost: Check[], gained: Check[]): Weakening[] {
  const isAlike = (a: Check, b: Check): boolean =>
    likeness(new Set(a.operands.flat()), new Set(b.operands.flat())) >= 0.4;
  const alike = matchNearby(lost, gained, isAlike);
  const rest = matchNearby(alike.lost, alike.gained, (a, b) => (a.relation === 'row') === (b.relation === 'row'));
  const removed = rest.lost.map(({ relation, text, key }) =>
    about(
      unit,
      'assertion-removed',
      unit.line,
      `lost the ${relation === 'row' ? 'case' : 'assertion'} ${quote(text)}`,
      key,
    ),
  );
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

export function compareTests(changes: Change[]): Weakening[] {
  const before = changes.flatMap(({ file, before }) => unitsOf(file, before?.text));
  const after = changes.flatMap(({ file, after }) => unitsOf(file, after?.text));
  if (before.length + after.length === 0) return [];
  const units = pairUnits(before, after);
  const vocabulary = vocabularyOf(changes);
  const stillDeclared = declaredNames(after);
  const retiredInTests = new Set([...declaredNames(before)].filter((name) => !stillDeclared.has(name)));
  const comparisons = units.pairs.map(([old, now]) => compareChecks({ old, now, vocabulary, retiredInTests }));
  const survivors = findSurvivors(comparisons, units, { vocabulary, retiredInTests });
  const deleted = new Set(units.lost.filter((unit) => unit.kind === 'test' && !survivors.has(unit)));
  return [
    ...[...deleted]
      .filter(({ parent }) => !parent || !deleted.has(parent))
      .map((unit) =>
        about(unit, 'test-deleted', unit.line, `lost the test "${quote(unit.name || unit.checks[0]?.text || '')}"`),
      ),
    ...units.lost
      .filter((unit) => unit.kind === 'suite')
      .flatMap((unit) =>
        weakenedChecks(
          unit,
          unit.checks.filter((check) => !survivors.has(check)),
          [],
        ),
      ),
    ...findMarks(units),
    ...comparisons.flatMap(({ old, now, kept, lost, gained }) => [
      ...kept.flatMap(([a, b]) => blunted(a, b, now)),
      ...weakenedChecks(
        now,
        lost.filter((check) => !survivors.has(check)),
        gained,
      ),
      ...shortenedTimeouts(old, now),
    ]),
  ];
}
