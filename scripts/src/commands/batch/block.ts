import { defineCommand } from '../../cli/command';
import { BATCH_ID, WHY } from '../../cli/in-run';
import { settledOutcome } from '../../cli/settled';
import { blockBatch } from '../../run/batch/block-skip-rollback';
import { openRun } from '../../run/session/store';

export default defineCommand({
  summary: 'Give a batch up for the person; its work is kept on a ref and leaves the branch',
  example: 'elves batch block --why "The sandbox key for the payment API has expired"',
  positionals: { id: BATCH_ID },
  flags: { why: WHY, question: { type: 'string', describe: 'What the person must answer for the batch to go on' } },
  async run({ id, why, question }) {
    const run = await openRun();
    return settledOutcome(run, await blockBatch(run, id, why, question));
  },
});
