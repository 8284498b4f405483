import { defineCommand } from '../cli/command';
import { lines, withNext } from '../cli/in-run';
import { reachCheckpoint } from '../run/lifecycle/stop';
import { openRun } from '../run/session/store';

export default defineCommand({
  summary: 'Push, tell the person where the run stands, and go on',
  example: 'elves checkpoint',
  async run() {
    const run = await openRun();
    const published = await reachCheckpoint(run);
    return withNext(run, {
      text: lines('The person has been told. The run goes on.', published.message),
      data: published,
    });
  },
});
