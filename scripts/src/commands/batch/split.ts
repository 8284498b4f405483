import { defineCommand } from '../../cli/command';
import { BATCH_ID, lines, WHY, withNext } from '../../cli/in-run';
import { splitBatch } from '../../run/batch/split';
import { titleOf } from '../../run/session/batches';
import { openRun } from '../../run/session/store';
import { count } from '../../system/strings';

export default defineCommand({
  summary: "Divide a batch in two; the plan's criteria and checks go with the second part",
  example: 'elves batch split --keep 3 --rest "Refund emails" --why "Too large for one review"',
  positionals: { id: BATCH_ID },
  flags: {
    why: WHY,
    keep: { type: 'number', describe: 'How many tasks stay in the first part; half if unset' },
    rest: { type: 'string', describe: 'The name of the second part' },
  },
  async run(options) {
    const run = await openRun();
    const { parts, push, message } = await splitBatch(run, options);
    const text = lines(
      ...parts.map((part) => `${titleOf(part)} has ${count(part.scope.tasks.length, 'task')}.`),
      'Later batches have moved up by one.',
      message,
    );
    return withNext(run, {
      text,
      data: { batches: parts.map(({ id, name, scope }) => ({ id, name, tasks: scope.tasks })), push, message },
    });
  },
});
