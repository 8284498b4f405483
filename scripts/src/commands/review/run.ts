import { defineCommand } from '../../cli/command';
import { withNext } from '../../cli/in-run';
import { concludeReview } from '../../run/review/conclude';
import { requireSubject } from '../../run/review/subject';
import { openRun } from '../../run/session/store';
import { runFreshReview } from '../../supervisor/fresh-review';

export default defineCommand({
  summary: 'Have a fresh headless agent review the open batch, or else the whole branch',
  example: 'elves review run --complete',
  flags: {
    host: { type: 'string', choices: ['claude', 'codex'], describe: 'The host that reviews; the one in use if unset' },
    model: { type: 'string', describe: "The reviewer's model" },
    'agent-command': { type: 'string', describe: 'A command in place of a host; the prompt is on its standard input' },
    complete: { type: 'boolean', describe: 'Then complete the batch, if all proof is in' },
  },
  async run({ host, model, 'agent-command': reviewCommand, complete }) {
    const run = await openRun();
    const { batch } = requireSubject(run.session, run.lane);
    const recorded = await runFreshReview(run, batch?.id ?? null, {
      review_host: host,
      review_model: model,
      reviewCommand,
    });
    return withNext(run, await concludeReview(run, recorded, complete));
  },
});
