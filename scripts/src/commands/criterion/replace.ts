import { defineCommand } from '../../cli/command';
import { CRITERION_ID, WHY, withNext } from '../../cli/in-run';
import { amendCriterion } from '../../run/batch/amend';
import { openRun } from '../../run/session/store';

export default defineCommand({
  summary: "Replace a criterion's check that cannot pass as written",
  example: 'elves criterion replace V1 --check "pytest -k quota" --why "pytest has no wildcard after ::"',
  positionals: { id: CRITERION_ID },
  flags: { check: { type: 'string', required: true, describe: 'The command to run in its place' }, why: WHY },
  async run({ id, why, check }) {
    const run = await openRun();
    const amendment = await amendCriterion(run, id, why, check);
    const text = `The check of ${id} is replaced. The reviewer will judge that, and the report will say it.`;
    return withNext(run, { text, data: { amendment } });
  },
});
