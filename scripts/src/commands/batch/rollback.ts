import { defineCommand } from '../../cli/command';
import { BATCH_ID, WHY } from '../../cli/in-run';
import { settledOutcome } from '../../cli/settled';
import { rollBackBatch } from '../../run/batch/block-skip-rollback';
import { openRun } from '../../run/session/store';

export default defineCommand({
  summary: 'Undo a batch, and those that need it, by a revert commit, so that it can be done again',
  example: 'elves batch rollback 3 --why "The cache belongs in the repository layer"',
  positionals: { id: BATCH_ID },
  flags: { why: WHY },
  async run({ id, why }) {
    const run = await openRun();
    return settledOutcome(run, await rollBackBatch(run, id, why));
  },
});
