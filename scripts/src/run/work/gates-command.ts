// `elves gates`, in a run or without one.
import fs from 'node:fs';
import path from 'node:path';
import { describeResults, type Remark, shownData } from '../../gates/describe';
import { madeByGates } from '../../gates/made';
import { describeNewFailures } from '../../gates/new-failures';
import { gateResults } from '../../gates/receipts';
import type { Gate, GateResult } from '../../gates/types';
import { badInput } from '../../system/errors';
import { findRoot } from '../../system/layout';
import { listSome, oneLine } from '../../system/strings';
import { recordRecheck } from '../outcome/recheck';
import { compareWithStart, describeSetAside } from '../requirements/gate-baseline';
import { checkGates, loadGates, proofsOf } from '../requirements/gate-scope';
import { openGates } from '../requirements/missing';
import { explainFailure } from '../requirements/waiver-rules';
import { currentBatch } from '../session/batches';
import { standingBookkeeping } from '../session/bookkeeping';
import { enterPhase } from '../session/pacing';
import { prepareSettings } from '../session/settings-before';
import { openRunIfAny, type Run, updateSession } from '../session/store';
import { awaitGates, loadGatesInScope, prove, type WaitOptions } from '../steps/await-gates';

export interface GatesOutcome {
  run?: Run;
  content: string;
  results: GateResult[];
  /** Neither passed nor waived. */
  open: GateResult[];
  /** In a run: nothing is open, among the gates that were not named either. */
  isGreen?: boolean;
}

export async function listGates(cwd: string, plan?: string): Promise<Gate[]> {
  const root = findRoot(cwd);
  const run = root && (await openRunIfAny(root));
  return loadGates(run || (await prepareSettings(root ?? cwd, plan)));
}

/** A name is a gate's own or, failing that, its kind. */
function named(gates: Gate[], names: string[]): Gate[] {
  const matches = (name: string): Gate[] => {
    const own = gates.filter((gate) => gate.name === name);
    return own.length > 0 ? own : gates.filter((gate) => gate.kind === name);
  };
  const unknown = names.find((name) => matches(name).length === 0);
  if (unknown)
    throw badInput(
      `There is no gate "${unknown}". There are: ${
        listSome(
          gates.map(({ name }) => name),
          12,
        ) || 'none'
      }.`,
    );
  return names.length === 0 ? gates : gates.filter((gate) => names.some((name) => matches(name).includes(gate)));
}

export async function runNamedGates(
  root: string,
  names: string[],
  options: WaitOptions & { full: boolean },
): Promise<GatesOutcome> {
  const run = await openRunIfAny(root);
  if (!run) {
    const outcome = await awaitGates(root, named(await listGates(root), names), standingBookkeeping(root), options);
    if (names.length === 0) recordRecheck(root, outcome.results);
    return { ...outcome, open: outcome.results.filter(({ status }) => status !== 'passed') };
  }
  const batch = currentBatch(run.session, run.lane);
  const all = [...(await loadGatesInScope(run, batch && !options.full ? 'batch' : 'full')), ...checkGates(run, batch)];
  const gates = named(all, names);
  await updateSession(run, (session) => enterPhase(currentBatch(session, run.lane), 'validate'));
  const outcome = await prove(run, gates, options);
  const open = openGates(run.session, outcome.results, batch);
  if (open.length > 0) await updateSession(run, (session) => enterPhase(currentBatch(session, run.lane), 'implement'));
  const others = gateResults(
    root,
    all.filter((gate) => !gates.includes(gate)),
    outcome.content,
  );
  return { ...outcome, run, open, isGreen: open.length + openGates(run.session, others, batch).length === 0 };
}

function remarkOn({ run, open }: GatesOutcome, result: GateResult): Remark {
  if (!run || result.status !== 'failed') return {};
  const batch = currentBatch(run.session, run.lane);
  if (!open.includes(result)) {
    const [proof] = proofsOf(run.session, [result], batch);
    const mark = proof?.compared === 'failures' ? '✓' : '!';
    return {
      isBrief: true,
      line: `${mark} ${proof?.compared ? describeSetAside(proof) : `${result.name} fails, and is waived`}`,
    };
  }
  const comparison = compareWithStart(run.session, result, batch);
  if (!comparison?.isWorse) return {};
  const { message } = explainFailure(run.session, result, batch);
  return { line: `✗ ${message}`, excerpt: describeNewFailures(result, comparison.added) };
}

function describeMade(root: string): string[] {
  const made = Object.keys(madeByGates(root)).filter((file) => fs.existsSync(path.join(root, file)));
  const text = `Made by a gate, so left out of commits (git add one to keep it): ${listSome(made.map(oneLine), 2)}`;
  return made.length > 0 ? [text] : [];
}

export function describeGatesOutcome(outcome: GatesOutcome): string {
  const { run, results, open } = outcome;
  if (results.length === 0) return 'There are no gates, so this content is unproven.';
  const batch = run && currentBatch(run.session, run.lane);
  const excused = run ? proofsOf(run.session, results, batch).filter(({ status }) => status === 'waived') : [];
  const isClear = open.length === 0 && excused.length > 0 && excused.every(({ compared }) => compared === 'failures');
  const checks = excused.filter(({ name }) => batch?.contract?.criteria.some(({ id }) => id === name));
  return [
    ...(isClear ? ['No new failures.'] : []),
    describeResults(results, (result) => remarkOn(outcome, result)),
    ...(checks.length > 0
      ? ['The old failures in a check are carried to the person; fix those that this batch is meant to.']
      : []),
    ...(run && open.length === 0 ? describeMade(run.root) : []),
  ].join('\n');
}

export function gatesData({ content, results, open }: GatesOutcome): Record<string, unknown> {
  const waived = results.filter((result) => result.status !== 'passed' && !open.includes(result));
  return { content, gates: shownData(results), waived: waived.map(({ name }) => name), unproven: results.length === 0 };
}
