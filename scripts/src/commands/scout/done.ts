import { defineCommand } from '../../cli/command';
import { lines, WAIT, withNext } from '../../cli/in-run';
import { openRun } from '../../run/session/store';
import { settleScoutItem } from '../../run/work/interludes';

export default defineCommand({
  summary: 'Tick a scout item, once its work is committed and passes the full gates',
  example: 'elves scout done 4be1a0',
  positionals: { id: { type: 'string', required: true, describe: 'The item' } },
  flags: { wait: WAIT },
  async run({ id, wait }) {
    const run = await openRun();
    const published = await settleScoutItem(run, id, { wait });
    return withNext(run, { text: lines('The item is ticked.', published.message), data: published });
  },
});
