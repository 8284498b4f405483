import { defineCommand } from '../../cli/command';
import { lines, WAIT, withNext } from '../../cli/in-run';
import { joinBatch } from '../../run/batch/lanes/join';
import { titleOf } from '../../run/session/batches';
import { openRun } from '../../run/session/store';

export default defineCommand({
  summary: 'Merge a batch that was proved in a worktree, run the gates on the joined content, and complete it',
  example: 'elves batch join 2',
  positionals: { id: { type: 'string', describe: "The batch's id or label; the first that is proved if unset" } },
  flags: { wait: WAIT },
  async run(options) {
    const run = await openRun();
    const { batch, already, push, message } = await joinBatch(run, options);
    const text = lines(`${titleOf(batch)} ${already ? 'was joined already' : 'is joined and complete'}.`, message);
    const { id, status, commit } = batch;
    return withNext(run, { text, data: { batch: id, status, commit, already, push, message } });
  },
});
