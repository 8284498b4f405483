import { defineCommand } from '../../cli/command';
import { lines, WHY, withNext } from '../../cli/in-run';
import { openRun } from '../../run/session/store';
import { settleScoutItem } from '../../run/work/interludes';

export default defineCommand({
  summary: 'Leave a scout item in TODO.md for the person',
  example: 'elves scout skip 4be1a0 --why "It needs a decision on the public API"',
  positionals: { id: { type: 'string', required: true, describe: 'The item' } },
  flags: { why: WHY },
  async run({ id, why }) {
    const run = await openRun();
    const published = await settleScoutItem(run, id, { why });
    return withNext(run, { text: lines('The item is left for the person.', published.message), data: published });
  },
});
