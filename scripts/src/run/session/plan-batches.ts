// From the plan as read to the batches as the session keeps them.

import { judgeCommand } from '../../guard/command';
import { promptFileFor } from '../../plan/prompt-files';
import type { Plan, PlanBatch } from '../../plan/types';
import type { Batch } from '../../schemas/batch';
import type { Session } from '../../schemas/session';
import { repoPath } from '../../system/layout';
import { redact, redactAll } from '../../system/redact';

type Place = Pick<Session, 'branch' | 'default_branch'>;

/** What the plan says of its whole is settled with its last batch: checks are run if all else is in by then. */
function withWhole(plan: Plan, last: PlanBatch): PlanBatch {
  const needed = new Set([last.id]);
  for (const id of needed) for (const other of plan.batches[id - 1]?.depends_on ?? []) needed.add(other);
  const isFinal = needed.size === plan.batches.length;
  const criteria = plan.criteria.map((text) => ({ kind: 'manual' as const, text: `Of the whole plan: ${text}` }));
  const notRun = isFinal ? [] : plan.checks.map((command) => ({ command, why: 'it is for the whole plan' }));
  return {
    ...last,
    checks: [...new Set([...last.checks, ...(isFinal ? plan.checks : [])])],
    not_run: [...last.not_run, ...notRun],
    carried: [...last.carried, ...plan.carried, ...criteria],
  };
}

/** A verification command that is not run, for whatever reason, is left for the person. */
function readScope(root: string, place: Place, planned: PlanBatch): Batch['scope'] {
  const { tasks, criteria, files, estimate_minutes, source } = planned;
  const isSafe = (check: string): boolean =>
    redact(check) === check &&
    !judgeCommand(check, { root, cwd: root, branch: place.branch, defaultBranch: place.default_branch });
  const checks = planned.checks.filter(isSafe);
  const unsafe = planned.checks.filter((check) => !checks.includes(check));
  const notRun = [...planned.not_run, ...unsafe.map((command) => ({ command, why: 'it is not safe to run' }))];
  const manual = notRun.map(({ command, why }) => ({ kind: 'manual', text: `Not run, as ${why}: ${command}` }));
  return {
    ...{ tasks, criteria, checks, files, estimate_minutes },
    carried: [...planned.carried, ...manual],
    source: `${repoPath(root, source.file)}:${source.line}-${source.end_line}`,
    prompt_file: promptFileFor(root, planned.label),
  };
}

/** What the plan decides about a batch. The session's schema supplies the rest. */
export type PlannedBatch = Pick<
  Batch,
  'id' | 'label' | 'name' | 'status' | 'plan_position' | 'depends_on' | 'depends_stated' | 'scope' | 'ticked' | 'reason'
>;

export function readPlannedBatches(root: string, place: Place, plan: Plan): PlannedBatch[] {
  const last = plan.batches.findLast(({ status }) => status !== 'complete');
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
      scope: readScope(root, place, planned === last ? withWhole(plan, planned) : planned),
      ticked,
    };
  });
  return redactAll(batches);
}
