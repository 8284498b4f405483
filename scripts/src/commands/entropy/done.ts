import { defineCommand } from '../../cli/command';
import { lines, WAIT, withNext } from '../../cli/in-run';
import { openRun } from '../../run/session/store';
import { finishEntropyCheck } from '../../run/work/interludes';

export default defineCommand({
  summary: 'Close an entropy check: run the full gates and record what was found',
  example: 'elves entropy done "Merged two date formatters; nothing else had drifted"',
  positionals: { summary: { type: 'string', required: true, describe: 'What was found and fixed' } },
  flags: { wait: WAIT },
  async run({ summary, wait }) {
    const run = await openRun();
    const published = await finishEntropyCheck(run, summary, { wait });
    return withNext(run, { text: lines('The entropy check is recorded.', published.message), data: published });
  },
});
