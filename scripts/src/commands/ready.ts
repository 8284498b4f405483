import { defineCommand } from '../cli/command';
import { lines, WAIT, withNext } from '../cli/in-run';
import { checkReady } from '../run/lifecycle/ready';
import { openRun } from '../run/session/store';

export default defineCommand({
  summary: "Check the branch's readiness: all gates on the tip, the log current, the tree clean",
  example: 'elves ready',
  flags: { wait: WAIT },
  async run({ wait }) {
    const run = await openRun();
    const published = await checkReady(run, { wait });
    const unproven = run.session.interludes.at(-1)?.gates.length === 0;
    const text = lines(
      unproven ? 'Nothing is missing, but the branch is unproven: the project has no gates.' : 'The branch is ready.',
      published.message,
    );
    return withNext(run, { text, data: { ...published, ready: true, unproven } });
  },
});
