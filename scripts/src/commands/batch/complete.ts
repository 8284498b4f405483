import { defineCommand } from '../../cli/command';
import { withNext } from '../../cli/in-run';
import { completeBatch } from '../../run/batch/complete';
import { describeCompleted } from '../../run/batch/completed';
import { openRun } from '../../run/session/store';

export default defineCommand({
  summary: 'Complete the batch if all proof is in, and tick it in the plan',
  example: 'elves batch complete',
  async run() {
    const run = await openRun();
    return withNext(run, describeCompleted(run, await completeBatch(run)));
  },
});
