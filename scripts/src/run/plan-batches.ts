// From the plan as read to the batches as the session keeps them.
import { judgeCommand } from '../guard/command';
import type { Plan, PlanBatch } from '../plan/types';
import type { Batch } from '../schemas/batch';
import type { Session } from '../schemas/session';
import { repoPath } from '../system/layout';
import { redact, redactAll } from '../system/redact';

type Place = Pick<Session, 'branch' | 'default_branch'>;

/** A verification command that the guard would deny, or that holds a secret, is left for the person to run. */
function scopeOf(root: string, place: Place, planned: PlanBatch): Batch['scope'] {
  const { tasks, criteria, files, estimate_minutes, source } = planned;
  const isSafe = (check: string): boolean =>
    redact(check) === check &&
    !judgeCommand(check, { root, cwd: root, branch: place.branch, defaultBranch: place.default_branch });
  const checks = planned.checks.filter(isSafe);
  const unsafe = planned.checks
    .filter((check) => !checks.includes(check))
    .map((check) => ({ kind: 'manual', text: `Run: ${check}` }));
  const where = `${repoPath(root, source.file)}:${source.line}-${source.end_line}`;
  return { tasks, criteria, checks, files, carried: [...planned.carried, ...unsafe], estimate_minutes, source: where };
}

/** What the plan decides about a batch. The session's schema supplies the rest. */
export type PlannedBatch = Pick<
  Batch,
  'id' | 'label' | 'name' | 'status' | 'plan_position' | 'depends_on' | 'depends_stated' | 'scope' | 'ticked'
>;

export function plannedBatches(root: string, place: Place, plan: Plan): PlannedBatch[] {
  const batches = plan.batches.map((planned): PlannedBatch => {
    const { id, label, title, depends_on, depends_stated } = planned;
    const ticked = planned.status === 'complete';
    return {
      id,
      label,
      name: title,
      status: ticked ? 'complete' : 'pending',
      plan_position: id,
      depends_on,
      depends_stated,
      scope: scopeOf(root, place, planned),
      ticked,
    };
  });
  return redactAll(batches);
}
