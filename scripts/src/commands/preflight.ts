import { defineCommand } from '../cli/command';
import { LOCAL, lines, WAIT } from '../cli/in-run';
import { START_FLAGS } from '../cli/start-flags';
import { describeChecks, tallyChecks } from '../preflight/check';
import { rememberAdvice } from '../preflight/check-advice';
import { preflight } from '../run/lifecycle/preflight';
import { prepareRun } from '../run/lifecycle/prepare';
import { EXIT } from '../system/errors';
import { requireRoot } from '../system/git';
import { shellWord } from '../system/strings';

export default defineCommand({
  summary: 'Check that this machine is ready for a night',
  example: 'elves preflight docs/plans/payments.md',
  positionals: { plan: { type: 'string', describe: 'The plan, to check that too' } },
  flags: {
    local: LOCAL,
    'no-push': { type: 'boolean', describe: 'As --local, and the remote is not asked anything' },
    wait: WAIT,
    fresh: { type: 'boolean', describe: 'Run the gates again although no file has changed' },
    headings: START_FLAGS.headings,
    fix: { type: 'boolean', describe: "Add ignore rules for tools' scratch folders" },
  },
  async run({ plan, headings, 'no-push': noPush, ...flags }) {
    const root = requireRoot();
    const { checks } = await preflight(await prepareRun(root, plan, headings, noPush), {
      ...flags,
      local: flags.local || noPush,
      noPush,
      byHand: true,
    });
    rememberAdvice(root, checks);
    const failed = checks.some(({ status }) => status === 'fail');
    const words = [
      ...(plan ? [plan] : []),
      ...(headings ? ['--headings', headings] : []),
      ...(noPush ? ['--no-push'] : []),
      ...(flags.local ? ['--local'] : []),
    ];
    const given = words.map((word) => ` ${shellWord(word)}`).join('');
    const text = lines(
      describeChecks(checks),
      tallyChecks(checks),
      `Next: ${failed ? `fix that, then: elves preflight${given}` : `elves start${plan ? '' : ' PLAN'}${given} --until TIME`}`,
    );
    return { text, data: { checks }, code: failed ? EXIT.no : EXIT.yes };
  },
});
