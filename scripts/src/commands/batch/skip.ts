import { defineCommand } from '../../cli/command';
import { BATCH_ID, WHY } from '../../cli/in-run';
import { settledOutcome } from '../../cli/settled';
import { skipBatch } from '../../run/batch/block-skip-rollback';
import { openRun } from '../../run/session/store';

export default defineCommand({
  summary: 'Pass over a batch that rightly changes nothing',
  example: 'elves batch skip 4 --why "Batch 2 already added the index"',
  positionals: { id: BATCH_ID },
  flags: { why: WHY },
  async run({ id, why }) {
    const run = await openRun();
    return settledOutcome(run, await skipBatch(run, id, why));
  },
});
