// Doing several batches under one contract and one review. The plan's batches and their ids stay as they are.
import type { Batch } from '../../schemas/batch';
import type { Session } from '../../schemas/session';
import { badInput, refusal } from '../../system/errors';
import { batchNamed, isDone, titleOf, whyLeft } from '../session/batches';
import { criteriaToShare, withPlanCriteria } from '../session/criteria';
import { canJoin, companionsOf, neededCompanions } from '../session/together';

/** Those up to `through`, and those without which the last cannot be green. */
export function chooseCompanions(session: Session, first: Batch, through?: string): Batch[] {
  const last = through === undefined ? first : batchNamed(session, through);
  if (last.id < first.id) throw badInput(`--through must name a batch after batch ${first.id}.`);
  const group = [first, ...(first.status === 'in_progress' ? companionsOf(session, first) : [])];
  for (const batch of session.batches.slice(first.id, last.id)) {
    if (isDone(batch) || group.includes(batch)) continue;
    if (!canJoin(session, group, batch))
      throw refusal(`${titleOf(batch)} cannot be done together with batch ${first.id}`, [
        { id: 'dependency', message: `it is ${whyLeft(session, batch)}`, fix: 'give an earlier batch to --through' },
      ]);
    group.push(batch);
  }
  return [...group.slice(1), ...neededCompanions(session, group)];
}

export function joinCompanions(session: Session, first: Batch, through?: string): void {
  const companions = chooseCompanions(session, first, through);
  first.together = companions.map(({ id }) => id);
  if (!first.contract) return;
  const own = first.contract.criteria.filter(({ from }) => from === 'agent');
  first.contract.criteria = withPlanCriteria(first, [...companions.flatMap(criteriaToShare), ...own]);
}

/** The first batch's proof is theirs too. Its files are listed once, with it. */
export function completeCompanions(session: Session, first: Batch): void {
  const { status, commit, started_at, completed_at, proof, id } = first;
  for (const batch of companionsOf(session, first).filter((other) => other.status === 'pending'))
    Object.assign(batch, { status, commit, started_at, completed_at, done_with: id, proof: { ...proof, files: [] } });
}
