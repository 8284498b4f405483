import { defineCommand } from '../../cli/command';
import { CRITERION_ID, WHY, withNext } from '../../cli/in-run';
import { amendCriterion } from '../../run/batch/amend';
import { openRun } from '../../run/session/store';

export default defineCommand({
  summary: 'Leave a criterion to the person, where it needs them, a live account or production',
  example: 'elves criterion carry P2 --why "It needs the production dashboard"',
  positionals: { id: CRITERION_ID },
  flags: { why: WHY },
  async run({ id, why }) {
    const run = await openRun();
    const amendment = await amendCriterion(run, id, why);
    const text = `${id} is left to the person. The reviewer will judge that, and the report will say it.`;
    return withNext(run, { text, data: { amendment } });
  },
});
