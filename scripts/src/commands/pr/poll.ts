import { defineCommand } from '../../cli/command';
import { withNext } from '../../cli/in-run';
import { describeInFull, describeReading, readingAsData } from '../../run/publish/pull-request/describe';
import { watch } from '../../run/publish/pull-request/watch';
import { openRun } from '../../run/session/store';
import { EXIT } from '../../system/errors';

export default defineCommand({
  summary: "Show the pull request's unanswered feedback and its checks",
  example: 'elves pr poll --wait 90',
  positionals: { id: { type: 'string', describe: 'Show only this item or check, in full' } },
  flags: {
    wait: {
      type: 'number',
      describe: 'Seconds to wait for checks and review bots before answering "call again" (exit 4)',
    },
    full: { type: 'boolean', describe: 'Show whole texts' },
  },
  async run({ id, wait = 0, full }) {
    const run = await openRun();
    const { reading, strangers, waiting } = await watch(run, wait);
    const data = readingAsData(run.session, reading, strangers, (other) => (id ? other === id : full));
    if (id) return { text: describeInFull(run.session, reading, id), data };
    const text = describeReading(run.session, reading, strangers.length, full ? Infinity : undefined);
    return withNext(run, { text, data, code: waiting && wait > 0 ? EXIT.running : EXIT.yes });
  },
});
