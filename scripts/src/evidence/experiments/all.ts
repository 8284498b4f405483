// The experiments in their order: what tells most comes first, in case the time runs out.
import { SECOND } from '../../system/clock';
import { count } from '../../system/strings';
import { budgetOf } from '../budget';
import { chooseFaults } from '../faults/choose';
import { isWithinGates, type PlannedSuite, type Probe, wholeProbe } from '../suite/probes';
import { describeBadCopy, UNTOUCHED, Unmeasurable } from '../trial/ask';
import { faultOfControl } from '../trial/verdict';
import { areLoaded, NeedsBuild } from './canary';
import type { Context, Findings } from './context';
import { tryFaults } from './faults';
import { tryRewrites } from './rewrites';
import { tryChecksOnOldCode, tryNewTestsOnOldCode, tryOldTestsOnNewCode } from './versions';

/** With no receipt to say how a gate goes on the new content, its run in the untouched copy says it. */
async function calibrate({ lab }: Context, gate: PlannedSuite, findings: Findings): Promise<void> {
  const whole = wholeProbe(gate);
  let run = await lab.run(whole.command, UNTOUCHED, gate.timeoutSeconds);
  if (faultOfControl(run) && whole.fallback) run = await lab.run(gate.command, UNTOUCHED, gate.timeoutSeconds);
  const fault = faultOfControl(run);
  if (fault) throw new Unmeasurable(describeBadCopy(lab, whole, fault));
  // A suite's first run in a folder is no control for its later ones.
  lab.forget();
  const { seconds, totals, failures } = run;
  gate.original = { isGreen: failures.length === 0, seconds, totals, failures };
  if (failures.length > 0)
    findings.notes.push(`Left out, as failing on the new code already: ${count(failures.length, 'test')}`);
}

async function tryPlantedFaults(context: Context, findings: Findings): Promise<void> {
  const { change, gates, checks, order } = context;
  const isShown = findings.newTests === 'fail';
  const fates: NonNullable<Findings['faults']> = new Map(
    chooseFaults(change, !isShown).map((fault) => [fault, 'untried']),
  );
  findings.faults = fates;
  const others = checks.filter((check) => !isWithinGates(check, gates));
  const findWhole = async (): Promise<Probe[]> => {
    await tryChecksOnOldCode({ ...context, checks: others }, findings);
    const counting = others.filter(({ command }) => order.claim === 'refactor' || !findings.checks.get(command));
    return [...gates, ...counting].map(wholeProbe);
  };
  const markUnloaded = (sources: typeof change.code): void => {
    findings.unloaded = sources.map(({ file }) => file);
    for (const fault of fates.keys()) if (sources.includes(fault.source)) fates.delete(fault);
  };
  if (change.code.length === 0) return;
  if (!isShown) {
    const whole = await findWhole();
    if (whole.length === 0 || !(await areLoaded(context, change.code, whole))) return markUnloaded(change.code);
  }
  await tryFaults(context, fates, findWhole);
  const has = (source: unknown, fate: string): boolean =>
    [...fates].some(([fault, its]) => fault.source === source && its === fate);
  const silent = change.code.filter((source) => has(source, 'unnoticed') && !has(source, 'noticed'));
  if (silent.length > 0 && change.code.length > 1 && !(await areLoaded(context, silent, await findWhole())))
    markUnloaded(silent);
}

async function runOnce(context: Context, findings: Findings, deadline: number): Promise<void> {
  const { lab, gates, change } = context;
  for (const gate of gates) if (!gate.original) await calibrate(context, gate, findings);
  lab.endsAt = Math.min(lab.endsAt, deadline, Date.now() + budgetOf(context) * SECOND);
  const hasCode = change.code.length + change.deletedCode.length > 0;
  if (hasCode) await tryNewTestsOnOldCode(context, findings);
  await tryOldTestsOnNewCode(context, findings);
  if (hasCode) await tryPlantedFaults(context, findings);
  findings.awaited = 'the edited tests had been compared with their old forms';
  await tryRewrites(context, findings);
  findings.awaited = 'each check had been tried on the old code, which does not change the result';
  if (hasCode) await tryChecksOnOldCode(context, findings);
}

/** Building each variant is slow, so it is done only when the controls fail without it. */
export async function runExperiments(context: Context, findings: Findings, deadline: number): Promise<void> {
  const { lab, order } = context;
  const blank = structuredClone(findings);
  lab.endsAt = deadline;
  try {
    await runOnce(context, findings, deadline);
  } catch (error) {
    const mayNeedBuild = error instanceof Unmeasurable && order.builds.length > 0;
    if (!(error instanceof NeedsBuild) && !mayNeedBuild) throw error;
    lab.isBuilding = true;
    await runOnce(context, Object.assign(findings, blank, { faults: undefined }), deadline);
  }
}
