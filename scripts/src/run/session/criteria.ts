import type { Batch, Criterion } from '../../schemas/batch';

/** The plan's criteria and verification commands, then the agent's. A plan that states no criteria is held to its tasks. */
export function withPlanCriteria({ scope }: Batch, own: Criterion[]): Criterion[] {
  const stated = scope.criteria.length > 0 ? scope.criteria : scope.tasks;
  return [
    ...stated.map((text, i): Criterion => ({ id: `P${i + 1}`, text, from: 'plan' })),
    ...scope.checks.map(
      (check, i): Criterion => ({ id: `V${i + 1}`, text: `This passes: ${check}`, check, from: 'plan' }),
    ),
    ...own,
  ];
}

/** After the batch's scope has changed. */
export function refreshCriteria(batch: Batch): void {
  if (batch.contract)
    batch.contract.criteria = withPlanCriteria(
      batch,
      batch.contract.criteria.filter(({ from }) => from === 'agent'),
    );
}
