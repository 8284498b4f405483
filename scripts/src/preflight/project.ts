// Whether the plan and the project's dependencies are fit for a night.

import { installCommands } from '../gates/install';
import { READY_SCORE, scoreReadiness } from '../plan/readiness';
import type { Plan } from '../plan/types';
import { count } from '../system/strings';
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
