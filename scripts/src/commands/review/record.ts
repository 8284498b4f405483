import { defineCommand } from '../../cli/command';
import { BY, FILE, withNext } from '../../cli/in-run';
import { concludeReview } from '../../run/review/conclude';
import { THE_AUTHOR } from '../../run/review/reader';
import { recordReview } from '../../run/review/record';
import { openRun } from '../../run/session/store';
import { readInput } from '../../system/data';

export default defineCommand({
  summary: 'Record a review of the present content',
  example: 'elves review record --file .elves/drafts/review.json --by subagent --complete',
  flags: {
    file: FILE,
    by: BY,
    complete: { type: 'boolean', describe: 'Then complete the batch, if all proof is in' },
  },
  async run({ file, by = THE_AUTHOR, complete }) {
    const data = await readInput(file);
    const run = await openRun();
    return withNext(run, await concludeReview(run, await recordReview(run, data, by), complete));
  },
});
