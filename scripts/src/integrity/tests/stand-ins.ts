// The rows of tables and the calls of helpers that can stand in for assertions which were written out.
import { groupBy } from '../collections';
import { expand } from './checks';
import { closingOf, literalsOf } from './literals';
import type { Check, Unit } from './types';

/** A test with its helpers: the code that all its rows or calls share. */
interface Host {
  test: Unit;
  kind: 'table' | 'helper' | 'plain';
  checks: Map<string, Check[]>;
  words: Set<string>;
  /** The values that belong to one row or call, and not to the shared code. */
  varying: Set<string>;
}

export interface StandIn {
  host: Host;
  values: Set<string>;
}

export type Helpers = Map<string, Unit[]>;

const MAX_CALLED = 20;
const CONSTANTS = new Map([
  ['true', ['true', 'True']],
  ['not true', ['false', 'False']],
  ['null', ['null', 'nil', 'None']],
]);

export const isRow = ({ relation }: Check): boolean => relation === 'row';

/** The helpers that a test calls, and those that they call. */
export function helpersOf(unit: Unit, helpers: Helpers): Unit[] {
  const called = (caller: Unit): Unit[] => [...caller.words].flatMap((word) => helpers.get(word)?.slice(0, 3) ?? []);
  const isOnlyDeclared = (helper: Unit): boolean =>
    helper.parent === unit && unit.tokens.indexOf(helper.name) === unit.tokens.lastIndexOf(helper.name);
  const direct = called(unit)
    .filter((helper) => helper !== unit && !isOnlyDeclared(helper))
    .slice(0, MAX_CALLED);
  return [...new Set([...direct, ...direct.flatMap(called).slice(0, MAX_CALLED)])].filter((helper) => helper !== unit);
}

/** The arguments of each call of `name`. */
const callsOf = (name: string, tokens: string[] = []): string[][] =>
  tokens.flatMap((token, at) =>
    token === name ? [tokens[at + 1] === '(' ? tokens.slice(at + 2, closingOf(tokens, at + 1)) : []] : [],
  );

function standInsOf(test: Unit, kind: Host['kind'], code: Unit[], cases: string[][]): StandIn[] {
  if (cases.length === 0) return [];
  const checks = code.flatMap((unit) => unit.checks).filter((check) => !isRow(check) && !check.reach.never);
  const shared = new Set(checks.flatMap(({ relation, operands }) => (relation === 'call' ? [] : operands.flat())));
  const host: Host = {
    test,
    kind,
    checks: groupBy(checks, ({ relation }) => relation),
    words: new Set([test, ...code].flatMap(({ words }) => [...words])),
    varying: new Set(literalsOf(cases.flat()).filter((value) => !shared.has(value))),
  };
  return cases.map((tokens) => ({
    host,
    values: new Set(literalsOf(kind === 'plain' ? tokens : [...tokens, ...expand(tokens, test)])),
  }));
}

/** What a test offers that its `old` version did not. `inner` are the tests inside it, which a table can drive. */
export function findStandIns(
  now: Unit,
  old: Unit | undefined,
  gained: Check[],
  inner: Unit[],
  helpers: Helpers,
): StandIn[] {
  const called = helpersOf(now, helpers);
  const code = [now, ...inner, ...called, ...inner.flatMap((test) => helpersOf(test, helpers))];
  const rows = gained.filter(isRow).map(({ operands }) => operands.flat());
  const calls = called.flatMap((helper) => {
    const known = new Set(callsOf(helper.name, old?.tokens).map(String));
    const added = callsOf(helper.name, now.tokens).filter((call) => !known.has(String(call)));
    return added.length > 0 ? standInsOf(now, 'helper', [helper, ...helpersOf(helper, helpers)], added) : [];
  });
  const isPlain = gained.length > 0 && !now.checks.some(isRow);
  return [
    ...standInsOf(now, 'table', code, rows),
    ...calls,
    ...standInsOf(now, 'plain', code, isPlain ? [now.tokens] : []),
  ];
}

function assertsLike(check: Check, { host, values }: StandIn): boolean {
  if (isRow(check)) return host.checks.size > 0;
  if (check.relation === 'call') return host.words.has(check.operands[0]?.[0] ?? '');
  // A table may branch on its case, but a helper must assert as surely as the test did.
  const isSure = ({ reach }: Check): boolean => host.kind === 'table' || reach.obstacles <= check.reach.obstacles;
  const has = (relation: string): boolean => Boolean(host.checks.get(relation)?.some(isSure));
  return (
    has(check.relation) || (has('equal') && Boolean(CONSTANTS.get(check.relation)?.some((one) => values.has(one))))
  );
}

export const offers = ({ host, values }: StandIn, value: string): boolean =>
  values.has(value) || (host.words.has(value) && !host.varying.has(value));

/** Whether one row or call asserts the same relation of the same values, and takes none from the others. */
export function covers(standIn: StandIn, check: Check): boolean {
  const inputs = literalsOf(check.expanded.flat());
  return (
    assertsLike(check, standIn) &&
    literalsOf(check.operands.flat()).every((value) => offers(standIn, value)) &&
    inputs.every((value) => standIn.values.has(value) || !standIn.host.varying.has(value))
  );
}
