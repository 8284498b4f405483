// Whether the plan and the project's own tools are fit for a night.

import { installCommands } from '../gates/install';
import type { GateResult } from '../gates/types';
import { READY_SCORE, scoreReadiness } from '../plan/readiness';
import type { Plan } from '../plan/types';
import { count, oneLine, shorten } from '../system/strings';
import { type Check, pass, warn } from './check';

export function planCheck(root: string, plan: Plan): Check {
  const { score, losses } = scoreReadiness(root, plan);
  const message = `The plan has ${count(plan.batches.length, 'batch', 'batches')}, and scores ${score} of 10 for readiness`;
  if (score >= READY_SCORE) return pass('plan', message);
  return warn('plan', message, losses.map((loss) => `${loss.message}. ${loss.fix}`).join('\n'));
}

export async function dependencyChecks(root: string, project = '.'): Promise<Check[]> {
  const installs = await installCommands(root, project);
  const missing = installs.filter((install) => install.missing).map(({ command }) => command);
  if (missing.length > 0)
    return [warn('dependencies', "The project's dependencies are not installed", missing.join('\n'))];
  return installs.length > 0 ? [pass('dependencies', 'No dependencies look to be missing')] : [];
}

/** A shell's code for a program that it cannot find. */
const NOT_FOUND = 127;
const NOT_FOUND_LINE = /^.*(?:not found|not recognized).*$/m;

function gateCheck({ name, status, log, exit_code: code, excerpt = '', changed_files: changed }: GateResult): Check {
  const id = `gate:${name}`;
  if (status === 'passed') return pass(id, `The gate ${name} passes`);
  if (code === NOT_FOUND) {
    const said = shorten(oneLine(NOT_FOUND_LINE.exec(excerpt)?.[0] ?? `see ${log}`), 160);
    return warn(
      id,
      `The gate ${name} needs a program that is not installed (${said})`,
      'Install it, or put it on the PATH',
    );
  }
  const problem =
    status === 'changed' ? `changes files as it runs, such as ${changed?.[0]}` : 'is not green before any work';
  return warn(id, `The gate ${name} ${problem}${log ? ` (log: ${log})` : ''}`, `See why with: elves gates run ${name}`);
}

export function gateChecks(results: GateResult[]): Check[] {
  if (results.length > 0) return results.map(gateCheck);
  const fix = 'Name them in elves.config.json: {"gates": {"test": "COMMAND"}}';
  return [warn('gates', 'No gate was found, so the work will be unproven', fix)];
}
