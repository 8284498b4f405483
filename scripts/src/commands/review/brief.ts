import { defineCommand } from '../../cli/command';
import { withNext } from '../../cli/in-run';
import { askForReview } from '../../run/review/ask';
import { openRun } from '../../run/session/store';

export default defineCommand({
  summary: 'Write what a reviewer needs, for the open batch or else the whole branch',
  example: 'elves review brief',
  async run() {
    const run = await openRun();
    const { needsNext, ...outcome } = await askForReview(run);
    return needsNext ? withNext(run, outcome) : outcome;
  },
});
