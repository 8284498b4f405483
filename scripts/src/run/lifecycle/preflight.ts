// Is this machine ready for a night?

import path from 'node:path';
import { isRunning, readJob } from '../../gates/job';
import type { GateResult } from '../../gates/types';
import { hookChecks } from '../../install/checks';
import { cloneChecks } from '../../install/project-tools';
import type { Check } from '../../preflight/check';
import { commitStyleChecks } from '../../preflight/commit-style';
import { gateChecks } from '../../preflight/gates';
import { machineChecks } from '../../preflight/machine';
import { notificationCheck } from '../../preflight/notification';
import { dependencyChecks, planCheck } from '../../preflight/project';
import { defaultBranchChecks, runControlChecks, settingsChecks } from '../../preflight/settings';
import type { Session } from '../../schemas/session';
import { loadGates, loadOverrides, proofOf } from '../requirements/gate-scope';
import { bookkeepingOf, runFiles } from '../session/bookkeeping';
import { readControl, readPreparedControl } from '../session/run-control';
import { readConfigLayers } from '../session/settings';
import { awaitAllGates, type GateRun, type WaitOptions } from '../steps/await-gates';
import { readChosenStyle } from '../work/commit-message';
import type { Prepared } from './prepare';

export interface PreflightOptions extends WaitOptions {
  local: boolean;
  noPush?: boolean;
  fix?: boolean;
  /** The person wants the whole picture: the gates run whatever else fails, and a test notification is sent. */
  byHand?: boolean;
}

/** The checks, and the gates' results for a baseline. A run that cannot start does not wait for the gates. */
export async function preflight(
  prepared: Prepared,
  { local, noPush, fix, byHand = false, ...options }: PreflightOptions,
): Promise<{ checks: Check[]; baseline?: GateRun }> {
  const { root, settings, plan, paths, defaultBranch, project, remote } = prepared;
  const mayBeDirty = [...paths.plan_files, ...runFiles(paths)];
  // First, since its fix moves a clone of Elves out of the sight of the project's own tools.
  const clone = cloneChecks(root, Boolean(fix));
  const gates = await loadGates(prepared);
  const awaitBaseline = (): Promise<GateRun> =>
    awaitAllGates(root, gates, bookkeepingOf(root, paths), { ...options, isBaseline: true }, () => true);
  // Gates that an earlier call left running may have the tree in a mess, until they end.
  const job = readJob(root);
  const joined = job?.isBaseline && isRunning(job) ? await awaitBaseline() : undefined;
  const early = await Promise.all([
    machineChecks({ root, settings, local, noPush, fix, defaultBranch, mayBeDirty }),
    hookChecks(root),
    commitStyleChecks(root, project, await readChosenStyle(root, project)),
    plan ? planCheck(root, plan) : [],
    dependencyChecks(root, project),
    settingsChecks(await readConfigLayers(root, project), gates),
    runControlChecks(paths.survival_guide_path, readPreparedControl(prepared).problems),
    defaultBranchChecks(root, settings.default_branch, remote, noPush),
  ]);
  const checks = [...clone, ...early.flat()];
  const failures = checks.filter(({ status }) => status === 'fail');
  // A gate's receipt is bound to the working tree as git records it, which needs a repository in working order.
  if (failures.some(({ id }) => !byHand || id === 'git-writable' || id === 'git-operation')) return { checks };
  const baseline = joined ?? (await awaitBaseline());
  // Last, so that a call that has to be repeated sends one message.
  const notification = await notificationCheck(root, settings, byHand);
  return { checks: [...checks, ...gateChecks(baseline.results), notification], baseline };
}

/** What a new session keeps of the project and its gates as they were before any work. */
export async function recordOfStart(
  prepared: Prepared,
  results: GateResult[],
): Promise<Pick<Session, 'project' | 'baseline' | 'gate_overrides' | 'guide_control'>> {
  const settled = results.filter(({ status }) => status === 'passed' || status === 'failed');
  return {
    project: prepared.project,
    baseline: settled.map((result) => proofOf(result)),
    gate_overrides: await loadOverrides(prepared),
    guide_control: readControl(path.join(prepared.root, prepared.paths.survival_guide_path)),
  };
}
