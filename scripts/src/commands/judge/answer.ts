import { defineCommand } from '../../cli/command';
import { withNext } from '../../cli/in-run';
import { answerWarning } from '../../run/review/judge';
import { openRun } from '../../run/session/store';

export default defineCommand({
  summary: 'Answer a WARN verdict in writing',
  example: 'elves judge answer no-double-charge "The retry reuses the idempotency key: src/pay.ts:52"',
  positionals: {
    id: { type: 'string', required: true, describe: 'The intention' },
    answer: { type: 'string', required: true, describe: 'Why the work may go on' },
  },
  async run({ id, answer }) {
    const run = await openRun();
    await answerWarning(run, id, answer);
    return withNext(run, {
      text: 'The answer is recorded; the person will see it beside the warning.',
      data: { intention: id },
    });
  },
});
