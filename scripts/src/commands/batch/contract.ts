import { defineCommand } from '../../cli/command';
import { FILE, withNext } from '../../cli/in-run';
import { recordContract } from '../../run/batch/contract';
import { openRun } from '../../run/session/store';
import { readInput } from '../../system/data';
import { count } from '../../system/strings';

export default defineCommand({
  summary: "Record the batch's contract; the plan's own criteria and checks join it",
  example: 'elves batch contract --file .elves/drafts/contract.yaml',
  flags: { file: FILE },
  async run({ file }) {
    const data = await readInput(file);
    const run = await openRun();
    const { id, contract } = await recordContract(run, data);
    return withNext(run, {
      text: `The contract has ${count(contract?.criteria.length ?? 0, 'criterion', 'criteria')}.`,
      data: { batch: id, ...contract },
    });
  },
});
