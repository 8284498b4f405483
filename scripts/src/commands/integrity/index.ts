import { defineCommand } from '../../cli/command';
import { lines, WAIT, withNext } from '../../cli/in-run';
import { describeFindings } from '../../integrity/describe';
import { INTEGRITY_COMMAND, waiveCommand } from '../../run/requirements/integrity-missing';
import { findNext, nextLine } from '../../run/steps/next';
import { checkIntegrity } from '../../run/work/integrity';
import { EXIT } from '../../system/errors';
import { requireRoot } from '../../system/git';
import { count } from '../../system/strings';

export default defineCommand({
  summary: 'Find tests and gates that were weakened',
  example: 'elves integrity --base origin/main --head HEAD',
  flags: {
    base: { type: 'string', describe: 'The commit to compare with; in a run, the last proved content if unset' },
    head: { type: 'string', describe: 'The commit to check; the working files if unset' },
    challenge: {
      type: 'boolean',
      describe: 'With --base: run the tests, to clear rewrites that are as good as before',
    },
    wait: WAIT,
  },
  async run(range) {
    const { run, open, waived, cleared, unread } = await checkIntegrity(requireRoot(), range);
    const text = lines(
      ...describeFindings(open, unread, waived.length + cleared.length === 0),
      waived.length > 0 && `${count(waived.length, 'finding')} waived.`,
      cleared.length > 0 &&
        `${count(cleared.length, 'finding')} cleared: the old tests still pass, and the new ones notice the same faults.`,
    );
    const data = { findings: open, waived, cleared, unread };
    const outcome = { text, data, code: open.length > 0 ? EXIT.no : EXIT.yes };
    if (!run) return outcome;
    if (open.length === 0) return withNext(run, outcome);
    const waive = waiveCommand(open.length === 1 ? (open[0]?.id ?? '') : 'ID');
    const step = await findNext(run);
    // The step would send the agent back here.
    const next = step.command === INTEGRITY_COMMAND ? { ...step, command: 'elves gates run' } : step;
    const remedy = run.session.strict
      ? 'Undo each.'
      : `Undo what the plan does not call for. For what it does: ${waive}`;
    return { ...outcome, data: { ...data, next }, text: `${text}\n\n${remedy}\n${nextLine(next)}` };
  },
});
