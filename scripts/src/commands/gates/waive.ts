import { defineCommand } from '../../cli/command';
import { WHY, withNext } from '../../cli/in-run';
import { describeWaiver } from '../../run/outcome/concerns/waivers';
import { openRun } from '../../run/session/store';
import { waiveGate } from '../../run/work/waive';

export default defineCommand({
  summary: 'Excuse a failing gate that was red at the start, is flaky, or that the person excused',
  example: 'elves gates waive e2e --why "It needs a staging key, and failed before any work"',
  positionals: { name: { type: 'string', required: true, describe: 'The gate' } },
  flags: { why: WHY, quote: { type: 'string', describe: "The person's words, from a recorded instruction" } },
  async run({ name, ...options }) {
    const run = await openRun();
    const waiver = await waiveGate(run, name, options);
    return withNext(run, { text: describeWaiver(waiver), data: { waiver } });
  },
});
