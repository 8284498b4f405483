// `elves gates`, in a run or without one.
import type { Gate, GateResult } from '../../gates/types';
import { badInput } from '../../system/errors';
import { findRoot } from '../../system/layout';
import { listSome } from '../../system/strings';
import { checkGates, loadGates } from '../proof/gate-scope';
import { openGates } from '../proof/missing';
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
    return { ...outcome, open: outcome.results.filter(({ status }) => status !== 'passed') };
  }
  const batch = currentBatch(run.session, run.lane);
  const gates = named(
    [...(await loadGatesInScope(run, batch && !options.full ? 'batch' : 'full')), ...checkGates(run, batch)],
    names,
  );
  await updateSession(run, (session) => enterPhase(currentBatch(session, run.lane), 'validate'));
  const outcome = await prove(run, gates, options);
  const open = openGates(run.session, outcome.results, batch);
  if (open.length > 0) await updateSession(run, (session) => enterPhase(currentBatch(session, run.lane), 'implement'));
  return { ...outcome, run, open };
}
