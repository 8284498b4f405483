import { defineCommand } from '../../cli/command';
import { withNext } from '../../cli/in-run';
import { answerFinding } from '../../run/review/answer';
import { openRun } from '../../run/session/store';

export default defineCommand({
  summary: 'Say what became of a finding',
  example: 'elves review answer F2.1 disputed "The caller has checked it: src/api.ts:52"',
  positionals: {
    id: { type: 'string', required: true, describe: 'The finding' },
    state: {
      type: 'string',
      required: true,
      choices: ['fixed', 'deferred', 'disputed'],
      describe: 'What became of it',
    },
    answer: { type: 'string', required: true, describe: 'How it was fixed, or why it was not' },
  },
  async run({ id: name, state, answer }) {
    const run = await openRun();
    const id = await answerFinding(run, name, state, answer);
    return withNext(run, { text: `${id} is ${state}. The next reviewer sees your answer.`, data: { id, state } });
  },
});
