import { defineCommand } from '../cli/command';
import { LOCAL, lines, WAIT } from '../cli/in-run';
import { describeChecks, tallyChecks } from '../preflight/check';
import { preflight } from '../run/preflight';
import { stage } from '../run/staging';
import { EXIT } from '../system/errors';
import { requireRoot } from '../system/git';

export default defineCommand({
  summary: 'Check that this machine is ready for a night',
  example: 'elves preflight docs/plans/payments.md',
  positionals: { plan: { type: 'string', describe: 'The plan, to check that too' } },
  flags: {
    local: LOCAL,
    wait: WAIT,
    fix: { type: 'boolean', describe: "Add ignore rules for tools' scratch folders" },
  },
  async run({ plan, ...flags }) {
    const { checks } = await preflight(await stage(requireRoot(), plan), { ...flags, byHand: true });
    const failed = checks.some(({ status }) => status === 'fail');
    const text = lines(
      describeChecks(checks),
      tallyChecks(checks),
      `Next: elves ${failed ? 'preflight' : 'start'} ${plan ?? 'PLAN'}`,
    );
    return { text, data: { checks }, code: failed ? EXIT.no : EXIT.yes };
  },
});
