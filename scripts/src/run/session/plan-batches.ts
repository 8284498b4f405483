// From the plan as read to the batches as the session keeps them.

import { judgeCommand } from '../../guard/command';
import { promptFileFor } from '../../plan/prompt-files';
import type { Plan, PlanBatch } from '../../plan/types';
import type { Batch } from '../../schemas/batch';
import type { Scope } from '../../schemas/scope';
import type { Session } from '../../schemas/session';
import { repoPath } from '../../system/layout';
import { redact, redactAll } from '../../system/redact';

type Place = Pick<Session, 'branch' | 'default_branch'>;

/** A verification command that is not run, for whatever reason, is left for the person. */
function sortChecks(root: string, place: Place, planned: Plan | PlanBatch): Pick<Scope, 'checks' | 'carried'> {
  const isSafe = (check: string): boolean =>
    redact(check) === check &&
    !judgeCommand(check, { root, cwd: root, branch: place.branch, defaultBranch: place.default_branch });
  const checks = planned.checks.filter(isSafe);
  const unsafe = planned.checks.filter((check) => !checks.includes(check));
  const notRun = [
    ...planned.not_run.filter(({ step }) => !step),
    ...unsafe.map((command) => ({ command, why: 'it is not safe to run' })),
  ];
  const manual = notRun.map(({ command, why }) => ({ kind: 'manual', text: `Not run, as ${why}: ${command}` }));
  return { checks, carried: [...planned.carried, ...manual] };
}

function readScope(root: string, place: Place, planned: PlanBatch): Scope {
  const { tasks, criteria, files, estimate_minutes, source, heading, verifies_only, leaves_red, small } = planned;
  return {
    ...{ tasks, criteria, files, estimate_minutes, heading, verifies_only, leaves_red, small },
    ...sortChecks(root, place, planned),
    feature_lines: planned.feature_lines,
    source: `${repoPath(root, source.file)}:${source.line}-${source.end_line}`,
    prompt_file: promptFileFor(root, source.file, planned.label),
  };
}

/** The session's keys for what belongs to the whole plan. */
export function readWholePlan(
  root: string,
  place: Place,
  plan: Plan,
): Pick<Session, 'plan_checks' | 'plan_carried' | 'plan_criteria' | 'sibling_files'> {
  const { checks, carried } = sortChecks(root, place, plan);
  const leftOut = plan.notices.flatMap(({ kind, message }) =>
    kind === 'left-out' ? { kind: 'manual', text: message } : [],
  );
  return redactAll({
    plan_checks: checks,
    plan_carried: [...leftOut, ...carried],
    plan_criteria: plan.criteria,
    sibling_files: plan.sibling_files.map((file) => repoPath(root, file)),
  });
}

/** What the plan decides about a batch. The session's schema supplies the rest. */
export type PlannedBatch = Pick<
  Batch,
  'id' | 'label' | 'name' | 'status' | 'plan_position' | 'depends_on' | 'depends_stated' | 'scope' | 'ticked' | 'reason'
>;

export function readPlannedBatches(root: string, place: Place, plan: Plan): PlannedBatch[] {
  const batches = plan.batches.map((planned): PlannedBatch => {
    const { id, label, title, depends_on, depends_stated } = planned;
    const ticked = planned.status === 'complete' && !planned.set_aside;
    return {
      id,
      label,
      name: title,
      status: planned.set_aside ? 'skipped' : ticked ? 'complete' : 'pending',
      reason: planned.set_aside ? 'the plan sets it aside' : undefined,
      plan_position: id,
      depends_on,
      depends_stated,
      scope: readScope(root, place, planned),
      ticked,
    };
  });
  return redactAll(batches);
}
