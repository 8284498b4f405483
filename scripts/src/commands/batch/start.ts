import { defineCommand } from '../../cli/command';
import { lines, WAIT, withNext } from '../../cli/in-run';
import { titleOf } from '../../run/batch/select';
import { startBatch } from '../../run/batch/start';
import { openRun } from '../../run/store';

export default defineCommand({
  summary: 'Verify that the gates are green, make the rollback tag, and open a batch',
  example: 'elves batch start',
  positionals: { id: { type: 'string', describe: "The batch's id or label; the next one if unset" } },
  flags: {
    wait: WAIT,
    why: { type: 'string', describe: 'Why it may go ahead of a batch that only precedes it in the plan' },
  },
  async run(options) {
    const run = await openRun();
    const batch = await startBatch(run, options);
    const { id, label, name, rollback_tag, scope, kept_refs } = batch;
    const text = lines(
      `${titleOf(batch)} is open${rollback_tag ? `; its rollback tag is ${rollback_tag}` : ''}.`,
      kept_refs.length > 0 && `Work from an earlier try is on ${kept_refs.at(-1)}.`,
    );
    return withNext(run, { text, data: { batch: id, label, name, rollback_tag, scope } });
  },
});
