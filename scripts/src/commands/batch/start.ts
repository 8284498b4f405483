import { defineCommand } from '../../cli/command';
import { lines, WAIT, withNext } from '../../cli/in-run';
import { furnishLane, openLane } from '../../run/batch/lanes/open';
import { startBatch } from '../../run/batch/start';
import { titleOf } from '../../run/session/batches';
import { commandIn } from '../../run/session/lane-place';
import { openRun } from '../../run/session/store';

export default defineCommand({
  summary: 'Verify that the gates are green, make the rollback tag, and open a batch',
  example: 'elves batch start',
  positionals: { id: { type: 'string', describe: "The batch's id or label; the next one if unset" } },
  flags: {
    wait: WAIT,
    worktree: { type: 'boolean', describe: 'In a worktree of its own, so that other batches can run beside it' },
    why: { type: 'string', describe: 'Why it may go ahead of a batch that only precedes it in the plan' },
  },
  async run({ worktree, ...options }) {
    const run = await openRun();
    const inLane = worktree ? await openLane(run, options) : undefined;
    const batch = inLane ?? (await startBatch(run, options));
    const { folder, trouble } = inLane
      ? await furnishLane(run, inLane, options)
      : { folder: undefined, trouble: undefined };
    const { id, label, name, rollback_tag, scope, kept_refs } = batch;
    const text = lines(
      `${titleOf(batch)} is open${rollback_tag ? `; its rollback tag is ${rollback_tag}` : ''}.`,
      kept_refs.length > 0 && `Work from an earlier try is on ${kept_refs.at(-1)}.`,
      trouble,
      folder &&
        `Its lane is a worktree of its own. Whoever works on it begins with: ${commandIn(folder, 'elves next')}`,
    );
    return withNext(run, { text, data: { batch: id, label, name, rollback_tag, scope, worktree: folder } });
  },
});
