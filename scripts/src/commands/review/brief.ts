import { defineCommand } from '../../cli/command';
import { lines, withNext } from '../../cli/in-run';
import { askReviewApi } from '../../run/review/api';
import { briefReviewer } from '../../run/review/brief';
import { openRun } from '../../run/session/store';
import { isWorker } from '../../run/steps/role';
import { listSome } from '../../system/strings';

export default defineCommand({
  summary: 'Write what a reviewer needs',
  example: 'elves review brief',
  async run() {
    const run = await openRun();
    const brief = await briefReviewer(run);
    if (isWorker()) return withNext(run, { text: `The brief is ${brief.brief_file}`, data: brief });
    const api = await askReviewApi(run, brief);
    if (api?.recorded) return withNext(run, { text: api.message, data: { ...brief, api } });
    const text = lines(
      api?.message,
      `The brief for round ${brief.round} is ${brief.brief_file}`,
      `Changed: ${listSome(brief.files, 12) || 'nothing'}. Criteria: ${brief.criteria.map(({ id }) => id).join(', ')}.`,
      'The reviewer reads that file and does as it says. Change nothing until the review is recorded.',
      'Next: elves review record --file .elves/drafts/review.json',
    );
    return { text, data: { ...brief, api } };
  },
});
