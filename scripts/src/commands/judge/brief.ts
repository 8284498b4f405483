import { defineCommand } from '../../cli/command';
import { lines, withNext } from '../../cli/in-run';
import { recordCommand } from '../../run/requirements/briefed';
import { briefJudge } from '../../run/review/judge';
import { openRun } from '../../run/session/store';
import { isWorker } from '../../run/steps/role';
import { listSome } from '../../system/strings';

export default defineCommand({
  summary: "Write what the judge needs: the constitution's intentions and what has changed",
  example: 'elves judge brief',
  async run() {
    const run = await openRun();
    const brief = await briefJudge(run);
    if (!brief.brief_file) {
      const why = brief.constitution
        ? `${brief.constitution} is ${brief.unfilled ? 'an unfilled template' : 'without intentions'}`
        : 'the project has no constitution';
      return withNext(run, { text: `There is nothing to judge: ${why}.`, data: brief });
    }
    if (isWorker()) return withNext(run, { text: `The brief is ${brief.brief_file}`, data: brief });
    const text = lines(
      `The brief is ${brief.brief_file}`,
      `Intentions: ${listSome(
        brief.intentions.map(({ id }) => id),
        30,
      )}.`,
      'The judge reads that file and does as it says. Change nothing until the verdicts are recorded.',
      `Next: ${recordCommand('judge')}`,
    );
    return { text, data: brief };
  },
});
