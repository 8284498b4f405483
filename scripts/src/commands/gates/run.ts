import { defineCommand } from '../../cli/command';
import { lines, WAIT, withNext } from '../../cli/in-run';
import { describeResults } from '../../gates/describe';
import { runNamedGates } from '../../run/work/gates-command';
import { EXIT } from '../../system/errors';
import { requireRoot } from '../../system/git';
import { redactAll } from '../../system/redact';

export default defineCommand({
  summary: "Run the gates and the batch's checks; what has passed on this content is not run again",
  example: 'elves gates run test --fresh',
  positionals: { name: { type: 'words', describe: 'Gates by name or kind; all if unset' } },
  flags: {
    wait: WAIT,
    fresh: { type: 'boolean', describe: 'Run them even where there is a receipt' },
    full: { type: 'boolean', describe: 'In a batch: the full commands, not the narrower ones' },
  },
  async run({ name, ...options }) {
    const { run, content, results, open } = await runNamedGates(requireRoot(), name, options);
    const waived = results
      .filter((result) => result.status !== 'passed' && !open.includes(result))
      .map((result) => result.name);
    const text = lines(
      results.length > 0 ? describeResults(results) : 'There are no gates, so this content is unproven.',
      waived.length > 0 && `Waived: ${waived.join(', ')}`,
    );
    const outcome = {
      text,
      data: { content, gates: redactAll(results), waived, unproven: results.length === 0 },
      code: open.length > 0 ? EXIT.no : EXIT.yes,
    };
    return run ? withNext(run, outcome) : outcome;
  },
});
