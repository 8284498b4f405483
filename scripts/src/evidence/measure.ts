// One set of experiments, from the order to the result. Whatever goes wrong becomes `unmeasured`, with its reason.
import type { Challenge } from '../schemas/evidence';
import { formatDuration, SECOND } from '../system/clock';
import { messageOf } from '../system/errors';
import { redact } from '../system/redact';
import { listSome } from '../system/strings';
import { budgetOf } from './budget';
import { readImports } from './change/imports';
import { type Change, readChange } from './change/read';
import { conclude, type Ending, hasCode, unmeasuredChallenge } from './conclude';
import { makeCopy } from './copy/copy';
import { copyEnvironment, importRootOf } from './copy/environment';
import { runExperiments } from './experiments/all';
import { type Context, type Findings, noFindings } from './experiments/context';
import { mayBreakOldTests } from './experiments/versions';
import { type PlannedSuite, planSuites } from './suite/probes';
import { Unmeasurable } from './trial/ask';
import { keepRuns, takeKeptRuns } from './trial/kept';
import { Lab, type LabSetup, OutOfTime } from './trial/lab';
import type { Order } from './types';

export interface Means extends Pick<LabSetup, 'logs' | 'onStart'> {
  /** Makes an empty folder for the copy. The caller removes it. */
  makeFolder(): string;
  /** On the clock of `Date.now()`. */
  deadline?: number;
  isFresh: boolean;
}

/** Why no test can be run for this order, if that is not for want of tests. */
function obstacleTo({ budgetSeconds, unused }: Order, suites: PlannedSuite[]): string | undefined {
  if (budgetSeconds === 0) return 'proof.budget_seconds is 0';
  if (suites.length > 0 || unused.length === 0) return undefined;
  return `The only tests are in gate ${listSome(unused)}, which needs a server or fails without naming a test`;
}

/** What is known with no test run, which is all there is where nothing runs the code. */
function concludeUnrun(order: Order, change: Change, suites: PlannedSuite[]): Challenge {
  const failure = hasCode(change) ? obstacleTo(order, suites) : undefined;
  const findings = noFindings();
  if (hasCode(change) && !failure)
    Object.assign(findings, {
      faults: new Map(),
      unloaded: change.code.map(({ file }) => file),
      notes: ['No gate or check runs the code'],
    });
  return conclude(order, change, findings, { runs: 0, seconds: 0, failure });
}

function openLab(root: string, order: Order, change: Change, means: Means): Pick<Context, 'lab' | 'imports'> {
  const imports = readImports(root, order.head);
  const copy = makeCopy(root, means.makeFolder(), order, imports.files);
  const python = [...change.code.map(({ file }) => file), ...change.deletedCode].filter((file) => file.endsWith('.py'));
  const importRoots = python.flatMap((file) => importRootOf(file, (other) => imports.files.has(other)) ?? []);
  const env = copyEnvironment(root, copy.root, [...new Set(importRoots)], order.folder);
  const earlier = means.isFresh ? [] : takeKeptRuns(root, order);
  return { imports, lab: new Lab({ ...means, original: root, copy, env, builds: order.builds, earlier }) };
}

async function experiment(context: Context, deadline = Number.POSITIVE_INFINITY): Promise<[Findings, Partial<Ending>]> {
  const findings = noFindings();
  try {
    await runExperiments(context, findings, deadline);
    return [findings, {}];
  } catch (error) {
    if (error instanceof Unmeasurable) return [noFindings(), { failure: error.message }];
    if (!(error instanceof OutOfTime)) throw error;
    if (context.lab.endsAt === deadline) return [findings, { cutBy: "the run's deadline" }];
    keepRuns(context.root, context.order, context.lab.results());
    const spentBudget = budgetOf(context);
    return [
      findings,
      { cutBy: `${formatDuration(spentBudget * SECOND)}; proof.budget_seconds gives more`, spentBudget },
    ];
  }
}

/** Whether the result needs no command to be run, and so no runner. */
export const needsNoRun = (root: string, order: Order): boolean =>
  order.base === order.head || order.budgetSeconds === 0 || planSuites(root, order).length === 0;

export async function measure(root: string, order: Order, means?: Means): Promise<Challenge> {
  const began = performance.now();
  try {
    const change = await readChange(root, order);
    const suites = planSuites(root, order);
    const gates = suites.filter(({ kind }) => kind === 'gate');
    if (!means || !(hasCode(change) || (change.oldTests.size > 0 && mayBreakOldTests({ change, gates }))))
      return concludeUnrun(order, change, suites);
    const checks = suites.filter(({ kind }) => kind === 'check');
    const context = {
      root,
      order,
      change,
      gates,
      checks,
      isFresh: means.isFresh,
      ...openLab(root, order, change, means),
    };
    const [findings, ending] = await experiment(context, means.deadline);
    const seconds = (performance.now() - began) / SECOND;
    return conclude(order, change, findings, { ...ending, runs: context.lab.runs, seconds });
  } catch (error) {
    return unmeasuredChallenge(order.head, redact(messageOf(error)));
  }
}
