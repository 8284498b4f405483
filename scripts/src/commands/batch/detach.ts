import { defineCommand } from '../../cli/command';
import { WHY, withNext } from '../../cli/in-run';
import { detachBatch } from '../../run/batch/detach';
import { titleOf } from '../../run/session/batches';
import { openRun } from '../../run/session/store';

export default defineCommand({
  summary: 'Say that a batch needs nothing of the blocked one that it follows in the plan',
  example: 'elves batch detach 3 --why "The export reads no prices"',
  positionals: { id: { type: 'string', required: true, describe: "The batch's id or label" } },
  flags: { why: WHY },
  async run({ id, why }) {
    const run = await openRun();
    const batch = await detachBatch(run, id, why);
    const data = { batch: batch.id, depends_on: batch.depends_on };
    return withNext(run, { text: `${titleOf(batch)} no longer waits for it.`, data });
  },
});
