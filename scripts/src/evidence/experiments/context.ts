// What the experiments share, and what they find.
import type { Challenge, Rewrite } from '../../schemas/evidence';
import { type Imports, testsAmong } from '../change/imports';
import type { Change } from '../change/read';
import type { Fault } from '../source/faults';
import { narrowProbes, type PlannedSuite, type Probe } from '../suite/probes';
import type { Lab } from '../trial/lab';
import type { Order } from '../types';

const MOST_RELATED = 6;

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
  /** Undefined until the faults are chosen. */
  faults?: Map<Fault, 'noticed' | 'unnoticed' | 'uncompiled' | 'untried'>;
  /** Changed files that no test loads. */
  unloaded: string[];
  rewrites: Rewrite[];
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
  notes: [],
});

/** A test file's path less its subject, such as `test/*.spec.js`. */
const patternOf = (file: string): string =>
  file.replace(/(?<=^|\/)(test[_-])?[^/]*?([._-](?:test|spec))?(\.\w+)$/, '$1*$2$3');

export function narrowTo({ gates, imports, change }: Context, files: string[], stopsEarly = true): Probe[] {
  const isFolder = (name: string): boolean => {
    const prefix = name.replace(/\/?$/, '/');
    return prefix === './' || [...imports.files.keys()].some((file) => file.startsWith(prefix));
  };
  const isOld = (file: string): boolean => !change.tests.includes(file) || change.editedTests.includes(file);
  const isUsual = (file: string): boolean =>
    isOld(file) || [...imports.files.keys()].some((other) => patternOf(other) === patternOf(file) && isOld(other));
  return narrowProbes(gates, files, { isFolder, isUsual, stopsEarly });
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
