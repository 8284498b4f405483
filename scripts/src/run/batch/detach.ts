import type { Batch } from '../../schemas/batch';
import { refusal } from '../../system/errors';
import { writeDocuments } from '../documents/sync';
import { batchNamed, strandedByOrder, titleOf, unmetNeeds } from '../session/batches';
import { addEvent } from '../session/events';
import { exclusively, type Run, updateSession } from '../session/store';

/** Frees a batch that waits for a blocked one only because it follows it in the plan. */
export async function detachBatch(run: Run, id: string, why: string): Promise<Batch> {
  const freed = await updateSession(run, (session) => {
    const batch = batchNamed(session, id);
    const needs = unmetNeeds(session, batch);
    if (batch.status === 'pending' && needs.length === 0) return batch;
    if (!strandedByOrder(session).includes(batch)) {
      const message = batch.depends_stated
        ? 'the plan itself says what it needs'
        : 'it is not waiting directly for a blocked batch';
      throw refusal(`${titleOf(batch)} stays as it is`, [{ id: 'dependency', message, fix: 'elves next' }]);
    }
    const blocked = needs.filter(({ status }) => status === 'blocked');
    const inherited = batch.depends_on.flatMap(
      (need) => blocked.find((other) => other.id === need)?.depends_on ?? need,
    );
    batch.depends_on = [...new Set(inherited)];
    addEvent(session, 'order-overridden', `${titleOf(batch)} went ahead of the batch before it`, batch.id, { why });
    return batch;
  });
  if (!run.lane) await exclusively(run, () => writeDocuments(run));
  return freed;
}
