// Is this machine ready for a night?
import type { GateResult } from '../gates/types';
import { type Check, pass, warn } from '../preflight/check';
import { machineChecks } from '../preflight/machine';
import { count } from '../system/strings';
import { bookkeepingOf, runFiles } from './books';
import { gatesOf } from './gates';
import { awaitGates, type GateRun, type WaitOptions } from './prove';
import type { Staging } from './staging';

export interface PreflightOptions extends WaitOptions {
  local: boolean;
  fix?: boolean;
}

function gateCheck({ name, status, log }: GateResult): Check {
  if (status === 'passed') return pass(`gate:${name}`, `The gate ${name} passes`);
  return warn(
    `gate:${name}`,
    `The gate ${name} is not green before any work${log ? ` (log: ${log})` : ''}`,
    `See why with: elves gates run ${name}`,
  );
}

/** The checks, and the gates' results for a baseline. The gates run only if nothing else fails. */
export async function preflight(
  staging: Staging,
  { local, fix, ...options }: PreflightOptions,
): Promise<{ checks: Check[]; baseline?: GateRun }> {
  const { root, settings, plan, paths, defaultBranch } = staging;
  const checks = await machineChecks({
    root,
    settings,
    local,
    fix,
    defaultBranch,
    mayBeDirty: [...paths.plan_files, ...runFiles(paths)],
  });
  if (plan) checks.push(pass('plan', `The plan has ${count(plan.batches.length, 'batch', 'batches')}`));
  if (checks.some(({ status }) => status === 'fail')) return { checks };
  const gates = await gatesOf(staging);
  if (gates.length === 0)
    checks.push(
      warn(
        'gates',
        'No gate was found, so the work will be unproven',
        'Name them in elves.config.json: {"gates": {"test": "COMMAND"}}',
      ),
    );
  const baseline = await awaitGates(root, gates, bookkeepingOf(root, paths), options);
  return { checks: [...checks, ...baseline.results.map(gateCheck)], baseline };
}
