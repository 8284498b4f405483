import { defineCommand } from '../../cli/command';
import { WHY, withNext } from '../../cli/in-run';
import { openRun } from '../../run/session/store';
import { waiveFindings } from '../../run/work/waive-findings';
import { count } from '../../system/strings';

export default defineCommand({
  summary: 'Excuse changed tests that the plan or the person calls for',
  example: 'elves integrity waive 3fa9c1d2 --quote "Remove the v1 endpoints and their tests" --why "v1 is gone"',
  positionals: { id: { type: 'words', required: true, describe: 'The findings' } },
  flags: {
    why: WHY,
    quote: {
      type: 'string',
      required: true,
      describe: 'The passage of the plan, or of a recorded instruction, that calls for the change',
    },
  },
  async run({ id, ...options }) {
    const run = await openRun();
    const waiver = await waiveFindings(run, id, options);
    return withNext(run, {
      text: `${count(waiver.covers.length, 'finding')} waived. The reviewer and the person will see the quote.`,
      data: { waiver },
    });
  },
});
