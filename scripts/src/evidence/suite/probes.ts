// The commands that an experiment can run: a suite whole, or only some of its files.
import path from 'node:path/posix';
import { readBlobs } from '../../system/git';
import type { Order, Suite } from '../types';
import { isOnlyRunners, isPartOf, type Narrowing, narrowCommand, wholeCommand } from './runners';
import { isInert, type Step, stepsOf } from './steps';

export interface Probe {
  suite: Suite;
  command: string;
  /** It holds nothing but test runners. */
  isBare: boolean;
  /** The test files that it is kept to. */
  files?: string[];
  /** The suite's own command, in case taking it apart has broken it. */
  fallback?: Probe;
}

export interface PlannedSuite extends Suite {
  steps: Step[];
}

function readScripts(root: string, head: string, folder: string): Record<string, unknown> {
  try {
    const [manifest] = readBlobs(root, [`${head}:${path.join(folder, 'package.json')}`]);
    return JSON.parse(String(manifest).trimStart()).scripts ?? {};
  } catch {
    return {};
  }
}

/** The suites that can run code at all, each command once. */
export function planSuites(root: string, { suites, head }: Order): PlannedSuite[] {
  return suites
    .filter(({ command }, i) => suites.findIndex((other) => other.command === command) === i)
    .map((suite) => ({ ...suite, steps: stepsOf(suite.command, (folder) => readScripts(root, head, folder)) }))
    .filter(({ steps }) => !steps.every(isInert));
}

/** A check that runs only some of a gate's tests can notice nothing that the gate misses. */
export const isWithinGates = (check: PlannedSuite, gates: PlannedSuite[]): boolean =>
  gates.some(({ steps }) => isPartOf(check.steps, steps));

export const asWritten = (suite: Suite): Probe => ({ suite, command: suite.command, isBare: false });

export function wholeProbe(suite: PlannedSuite): Probe {
  const command = wholeCommand(suite.steps);
  const fallback = command === suite.command ? undefined : asWritten(suite);
  return { suite, command, isBare: isOnlyRunners(suite.steps), fallback };
}

export function narrowProbes(suites: PlannedSuite[], files: string[], options: Narrowing): Probe[] {
  return suites.flatMap((suite) => {
    // In a suite that is red already, the first failure may be an old one.
    const stopsEarly = options.stopsEarly && suite.original?.isGreen !== false;
    const command = narrowCommand(suite.steps, files, { ...options, stopsEarly });
    return command ? { suite, command, isBare: isOnlyRunners(suite.steps), files } : [];
  });
}
