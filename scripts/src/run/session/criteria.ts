// The criteria of a contract: the plan's, those of batches done together with it, and the agent's own.
import type { Amendment } from '../../schemas/amendment';
import type { Batch, Criterion } from '../../schemas/batch';
import type { Session } from '../../schemas/session';

const checkCriterion = (id: string, check: string): Criterion => ({
  id,
  text: `This passes: ${check}`,
  check,
  from: 'plan',
});

/** Every task is ticked in the end, so each is reviewed: as a criterion where the plan states none, else all in one. */
function criteriaInPlan({ scope, name }: Batch): Criterion[] {
  const stated = scope.criteria.length > 0 ? scope.criteria : scope.tasks;
  const tasks = scope.tasks.filter((task) => task !== name && !stated.includes(task));
  const allTasks: Criterion = { id: 'T1', text: `Each task is done: ${tasks.join('; ')}`, from: 'plan' };
  return [
    ...stated.map((text, i): Criterion => ({ id: `P${i + 1}`, text, from: 'plan' })),
    ...(tasks.length > 0 ? [allTasks] : []),
    ...scope.checks.map((check, i) => checkCriterion(`V${i + 1}`, check)),
  ];
}

/** What a batch brings to the contract of another. One with no words of its own is held to its name. */
export function criteriaToShare(batch: Batch): Criterion[] {
  const own = criteriaInPlan(batch);
  const named: Criterion[] = own.some(({ check }) => !check) ? [] : [{ id: 'P1', text: batch.name, from: 'plan' }];
  return [...named, ...own].map((each) => ({ ...each, id: `B${batch.id}-${each.id}`, batch: batch.label }));
}

export const asWritten = ({ written, ...criterion }: Criterion): Criterion =>
  written ? { ...criterion, text: written.text, check: written.check } : criterion;

/** An amended criterion stays in the contract, reworded so that the reviewer judges the amendment. */
function amended(criterion: Criterion, amendments: Amendment[]): Criterion {
  const written = { text: criterion.text, check: criterion.check };
  const amendment = amendments.findLast(({ text }) => text === written.text);
  if (!amendment) return criterion;
  const { kind, check, why } = amendment;
  const claim =
    kind === 'carried'
      ? 'This cannot be done or checked tonight, and is rightly left to the person'
      : `\`${check}\` proves as much as \`${written.check}\`, which cannot pass as written`;
  return { ...criterion, text: `${claim}: "${written.text}". The author's reason: ${why}`, check, written };
}

/** The plan's criteria and verification commands, then the others. The plan's commands run once each. */
export function withPlanCriteria(batch: Batch, others: Criterion[]): Criterion[] {
  const all = [...criteriaInPlan(batch), ...others.map(asWritten)];
  return all
    .filter(({ check, from }, i) => !check || from === 'agent' || all.findIndex((other) => other.check === check) === i)
    .map((criterion) => amended(criterion, batch.amendments));
}

/** After the batch's scope or amendments have changed. */
export function refreshCriteria(batch: Batch): void {
  if (batch.contract)
    batch.contract.criteria = withPlanCriteria(
      batch,
      batch.contract.criteria.filter((criterion) => criterion.from === 'agent' || criterion.batch !== undefined),
    );
}

/** The commands that belong to the whole plan, which run on the tip. */
export const planWideCriteria = ({ plan_checks: checks, amendments }: Session): Criterion[] =>
  checks.map((check, i) => amended(checkCriterion(`W${i + 1}`, check), amendments));
