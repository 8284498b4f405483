// Puts what the experiments found into the form that is stored and shown.
import type { Challenge } from '../schemas/evidence';
import { nowIso } from '../system/clock';
import { redactAll } from '../system/redact';
import { count, listSome, sentence } from '../system/strings';
import type { Change } from './change/read';
import type { Findings } from './experiments/context';
import type { Fault } from './faults/faults';
import { findGaps } from './gaps';
import { levelOf, type Tally } from './level';
import type { Order } from './types';

export interface Ending {
  runs: number;
  seconds: number;
  /** Why nothing that was found can be trusted. */
  failure?: string;
  /** What ran out, if the time did. */
  cutBy?: string;
  /** The budget in seconds, where it was that which ran out. */
  spentBudget?: number;
}

export const hasCode = ({ code, deletedCode }: Change): boolean => code.length + deletedCode.length > 0;

const isWhole = ({ kind }: Fault): boolean => kind === 'body' || kind === 'file';

export function conclude(order: Order, change: Change, findings: Findings, ending: Ending): Challenge {
  const having = (fate: string): Fault[] =>
    [...(findings.faults ?? [])].flatMap(([fault, its]) => (its === fate ? fault : []));
  const [noticed, suspected, untried] = [having('noticed'), having('suspected'), having('untried')];
  const [unnoticed, uncompiled] = [[...having('unnoticed'), ...suspected], having('uncompiled')];
  const placeOf = ({ source, line }: Fault): string => `${source.file}:${line}`;
  const gaps = findGaps(change, findings, order.claim);
  const wasTried = noticed.length + unnoticed.length + findings.unloaded.length > 0;
  const tally: Tally = {
    hasCode: hasCode(change),
    isMeasured: findings.faults !== undefined && (wasTried || findings.faults.size === 0),
    isShown: findings.newTests === 'fail',
    isRefactoring: order.claim === 'refactor' && findings.oldTests !== 'fail' && findings.newTests === 'pass',
    noticed: new Set(noticed.map(placeOf).filter((place) => !unnoticed.map(placeOf).includes(place))).size,
    unnoticedWholes: unnoticed.filter(isWhole).length + findings.unloaded.length,
    untriedWholes: untried.filter((fault) => isWhole(fault) || findings.newTests !== 'fail').length,
    gaps: gaps.map(({ kind }) => kind),
  };
  const left =
    untried.length > 0 ? `${count(untried.length, 'fault')} (${listSome([...new Set(untried.map(placeOf))])})` : '';
  const reasons = [
    ending.failure,
    ending.cutBy && `Time ran out (${ending.cutBy}) before ${left ? `the tests had judged ${left}` : findings.awaited}`,
    ending.cutBy && left && noticed.length > 0 && `They had noticed ${noticed.length} by then`,
    suspected.length > 0 && `Only the related tests were run on ${listSome([...new Set(suspected.map(placeOf))])}`,
    !ending.cutBy && left && `The test command failed without naming a test, so nothing is known of ${left}`,
    uncompiled.length > 0 && `Left out, as not compiling: ${count(uncompiled.length, 'fault')}`,
    ...findings.notes,
    gaps.length > 0 && order.unused.length > 0 && `Not used in the experiments: gate ${listSome(order.unused)}`,
  ].flatMap((reason) => (reason ? sentence(reason) : []));
  const isGate = (command: string): boolean =>
    order.suites.some((suite) => suite.kind === 'gate' && suite.command === command);
  // One that runs no code is never tried; nor is one that the time did not reach, of which nothing is said.
  const isGuard = (command: string): boolean => findings.checks.get(command) ?? !ending.cutBy;
  const guards = order.suites.filter(({ kind, command }) => kind === 'check' && isGuard(command) && !isGate(command));
  return redactAll({
    at: nowIso(),
    content: order.head,
    evidence: levelOf(tally),
    // The removal of a feature is noticed only by the old tests.
    if_answered: levelOf({ ...tally, gaps: [], isShown: tally.isShown || findings.oldTests === 'fail' }),
    reason: reasons.join(' ') || undefined,
    old_tests: findings.oldTests,
    new_tests: findings.newTests,
    broken: findings.broken,
    guards: findings.faults ? guards.map(({ name }) => name) : [],
    rewrites: findings.rewrites,
    faults: { noticed: noticed.length, unnoticed: unnoticed.length, untried: untried.length + uncompiled.length },
    gaps,
    spent_budget: ending.spentBudget,
    runs: ending.runs,
    seconds: Math.round(ending.seconds * 10) / 10,
  });
}

/** For content on which no experiment was run. */
export const unmeasuredChallenge = (content: string, reason: string): Challenge => ({
  at: nowIso(),
  content,
  evidence: 'unmeasured',
  reason,
  old_tests: 'unrun',
  new_tests: 'unrun',
  gaps: [],
  runs: 0,
});
