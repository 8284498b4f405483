import { defineCommand } from '../../cli/command';
import { lines, WAIT, withNext } from '../../cli/in-run';
import { waitLeft } from '../../run/steps/await-gates';
import { challengeBatch, describeChallenge } from '../../run/work/challenge';
import { describeGatesOutcome, gatesData, runNamedGates } from '../../run/work/gates-command';
import { EXIT } from '../../system/errors';
import { requireRoot } from '../../system/git';

export default defineCommand({
  summary: "Run the gates and the batch's checks; a result on unchanged content is reused",
  example: 'elves gates run test --fresh',
  positionals: { name: { type: 'words', describe: 'Gates by name or kind; all if unset' } },
  flags: {
    wait: WAIT,
    fresh: { type: 'boolean', describe: 'Run them again although no file has changed' },
    full: { type: 'boolean', describe: 'In a batch: the full commands, not the narrower ones' },
  },
  async run({ name, ...options }) {
    const began = performance.now();
    const gates = await runNamedGates(requireRoot(), name, options);
    const { run, open, isGreen } = gates;
    const challenge = run && isGreen ? await challengeBatch(run, { wait: waitLeft(options.wait, began) }) : undefined;
    const outcome = {
      text: lines(describeGatesOutcome(gates), challenge && describeChallenge(challenge)),
      data: { ...gatesData(gates), challenge },
      code: open.length > 0 ? EXIT.no : EXIT.yes,
    };
    return run ? withNext(run, outcome) : outcome;
  },
});
