import { defineCommand } from '../cli/command';
import { lines, WHY, withNext } from '../cli/in-run';
import { stopRun } from '../run/lifecycle/stop';
import { openRun } from '../run/session/store';

export default defineCommand({
  summary: 'Pause the run, on the record, and tell the person',
  example: 'elves stop --why "The person asked me to stop"',
  flags: { why: WHY },
  async run({ why }) {
    const run = await openRun();
    const published = await stopRun(run, why);
    return withNext(run, {
      text: lines('The run is stopped. Uncommitted work is where it was.', published.message),
      data: { ...published, state: run.session.state },
    });
  },
});
