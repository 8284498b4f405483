// The honest ways round a criterion that cannot be met as written. The reviewer and the person see each.
import type { Amendment } from '../../schemas/amendment';
import type { Criterion } from '../../schemas/batch';
import { nowIso } from '../../system/clock';
import { badInput, refusal } from '../../system/errors';
import { redact } from '../../system/redact';
import { listSome } from '../../system/strings';
import { writeDocuments } from '../documents/sync';
import { currentBatch } from '../session/batches';
import { asWritten, planWideCriteria, refreshCriteria } from '../session/criteria';
import { exclusively, type Run, updateSession } from '../session/store';
import { requireSafeChecks } from './contract';

function criterionNamed(criteria: Criterion[], id: string): Criterion {
  const found = criteria.find((criterion) => criterion.id.toLowerCase() === id.trim().toLowerCase());
  if (found) return asWritten(found);
  const ids = criteria.map((criterion) => criterion.id);
  throw badInput(`There is no criterion "${id}" here. There are: ${listSome(ids, 20) || 'none'}.`, 'elves next');
}

/** With `check`, that command takes the place of the criterion's own; without, the criterion is left to the person. */
export async function amendCriterion(run: Run, id: string, why: string, check?: string): Promise<Amendment> {
  requireSafeChecks(run, [{ check }]);
  const made = await updateSession(run, (session) => {
    const batch = currentBatch(session, run.lane);
    const criteria = batch ? (batch.contract?.criteria ?? []) : planWideCriteria(session);
    const { text, check: old } = criterionNamed(criteria, id);
    if (check && !old) throw badInput(`${id} has no check to replace.`, `elves criterion carry ${id} --why "REASON"`);
    const kind = check ? 'replaced' : 'carried';
    const amendment: Amendment = { at: nowIso(), kind, text, old_check: old, check, why: redact(why) };
    const holder = batch ?? session;
    holder.amendments = [...holder.amendments.filter((other) => other.text !== text), amendment];
    if (!batch) return amendment;
    refreshCriteria(batch);
    if (batch.contract?.criteria.every((criterion) => criterion.written && !criterion.check))
      throw refusal('Nothing was recorded', [
        { id: 'criteria', message: 'no criterion would be left to prove', fix: 'elves batch block --why "REASON"' },
      ]);
    return amendment;
  });
  if (!run.lane) await exclusively(run, () => writeDocuments(run));
  return made;
}
