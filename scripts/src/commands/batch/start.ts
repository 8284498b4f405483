import { defineCommand } from '../../cli/command';
import { lines, WAIT, withNext } from '../../cli/in-run';
import { checkedContract, recordContract } from '../../run/batch/contract';
import { furnishLane, openLane } from '../../run/batch/lanes/open';
import { startBatch } from '../../run/batch/start';
import { batchNamed, titleOf } from '../../run/session/batches';
import { commandIn } from '../../run/session/lane-place';
import { openRun } from '../../run/session/store';
import type { Batch } from '../../schemas/batch';
import { readInput } from '../../system/data';
import { listSome } from '../../system/strings';

export default defineCommand({
  summary: 'Open a batch once the gates are green; with --file, record its contract too',
  example: 'elves batch start --file .elves/drafts/contract.json',
  positionals: { id: { type: 'string', describe: "The batch's id or label; the next one if unset" } },
  flags: {
    file: { type: 'string', describe: 'Its contract: a JSON or YAML file, or - for standard input' },
    through: { type: 'string', describe: 'Do the batches up to this one together, with one contract and one review' },
    wait: WAIT,
    worktree: { type: 'boolean', describe: 'In a worktree of its own, so that other batches can run beside it' },
    why: { type: 'string', describe: 'Why it may go ahead of a batch that only precedes it in the plan' },
  },
  async run({ worktree, file, ...options }) {
    const input = file === undefined ? undefined : await readInput(file);
    const run = await openRun();
    if (file !== undefined) checkedContract(run, input);
    const inLane = worktree ? await openLane(run, options) : undefined;
    const batch: Batch & { restored?: string } = inLane ?? (await startBatch(run, options));
    const { folder, trouble } = inLane
      ? await furnishLane(run, inLane, options)
      : { folder: undefined, trouble: undefined };
    if (file !== undefined) await recordContract(folder ? await openRun(folder) : run, input);
    if (folder) run.session = (await openRun()).session;
    const { id, label, name, rollback_tag, scope, kept_refs, together } = batch;
    const { contract } = batchNamed(run.session, id);
    const text = lines(
      `${titleOf(batch)} is open${together.length > 0 ? `, together with ${listSome(together.map(String), 12)}` : ''}.`,
      batch.restored ?? (kept_refs.length > 0 && `Work from an earlier try is on ${kept_refs.at(-1)}.`),
      trouble,
      folder &&
        `Its lane is a worktree of its own. Whoever works on it begins with: ${commandIn(folder, 'elves next')}`,
    );
    return withNext(run, {
      text,
      data: { batch: id, label, name, rollback_tag, scope, together, criteria: contract?.criteria, worktree: folder },
    });
  },
});
