// What the experiments share, and what they find.
import type { Challenge, Rewrite } from '../../schemas/evidence';
import { type Imports, testsAmong } from '../change/imports';
import type { Change } from '../change/read';
import type { Fault } from '../faults/faults';
import { narrowProbes, type PlannedSuite, type Probe } from '../suite/probes';
import type { Lab } from '../trial/lab';
import type { Order } from '../types';

const MOST_RELATED = 6;
const MOST_NAMES = 40;
/** In a quicker suite, starting the runner costs more than the tests that are left out. */
const SLOW_SUITE_SECONDS = 10;

export interface Context {
  root: string;
  order: Order;
  change: Change;
  imports: Imports;
  lab: Lab;
  gates: PlannedSuite[];
  checks: PlannedSuite[];
  /** Uses nothing that earlier experiments found. */
  isFresh: boolean;
}

/** Filled in as the experiments go, so that it holds what is known when the time runs out. */
export interface Findings {
  oldTests: Challenge['old_tests'];
  newTests: Challenge['new_tests'];
  broken: string[];
  /** For each check that was tried, by its command: whether it passes on the old code too. */
  checks: Map<string, boolean>;
  /** Undefined until the faults are chosen. A suspected one has passed the related tests, and awaits the rest. */
  faults?: Map<Fault, 'noticed' | 'suspected' | 'unnoticed' | 'uncompiled' | 'untried'>;
  /** Changed files that no test loads. */
  unloaded: string[];
  rewrites: Rewrite[];
  /** What has not yet happened, for when the time runs out. */
  awaited: string;
  /** What the reader must know of what was left out. */
  notes: string[];
}

export const noFindings = (): Findings => ({
  oldTests: 'unrun',
  newTests: 'unrun',
  broken: [],
  checks: new Map(),
  unloaded: [],
  rewrites: [],
  awaited: 'the experiments ended',
  notes: [],
});

/** A test file's path less its subject, such as `test/*.spec.js`. */
const patternOf = (file: string): string =>
  file.replace(/(?<=^|\/)(test[_-])?[^/]*?([._-](?:test|spec))?(\.\w+)$/, '$1*$2$3');

export function narrowTo(
  { gates, imports, change }: Context,
  files: string[],
  stopsEarly = true,
  names?: string[],
): Probe[] {
  const isFolder = (name: string): boolean => {
    const prefix = name.replace(/\/?$/, '/');
    return prefix === './' || [...imports.files.keys()].some((file) => file.startsWith(prefix));
  };
  const isOld = (file: string): boolean => !change.tests.includes(file) || change.editedTests.includes(file);
  const isUsual = (file: string): boolean =>
    isOld(file) || [...imports.files.keys()].some((other) => patternOf(other) === patternOf(file) && isOld(other));
  return narrowProbes(gates, files, { isFolder, isUsual, stopsEarly, names });
}

/** The change's own tests by name, where they share files with old ones in a slow suite; then the files whole. */
export function quickestFirst(context: Context, files: string[]): Probe[] {
  const { testNames: names, editedTests } = context.change;
  const gates = context.gates.filter(({ original }) => (original?.seconds ?? 0) >= SLOW_SUITE_SECONDS);
  const isWorthIt = names.length > 0 && names.length <= MOST_NAMES && files.some((file) => editedTests.includes(file));
  return [...(isWorthIt ? narrowTo({ ...context, gates }, files, true, names) : []), ...narrowTo(context, files)];
}

/** The tests most likely to notice a fault in a file: the change's own, or else the nearest that load it. */
export function relatedTests({ change, imports }: Context, file: string): string[] {
  const users = testsAmong(imports.usersOf(file));
  const own = change.tests.filter((test) => users.includes(test));
  if (own.length > 0 || users.length === 0) return own.length > 0 ? own : change.tests;
  const stem = file.replace(/^.*\/|\..*$/g, '');
  const named = users.filter((test) => test.replace(/^.*\//, '').includes(stem));
  return [...new Set([...named, ...users])].slice(0, MOST_RELATED);
}
