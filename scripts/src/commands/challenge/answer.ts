import { defineCommand } from '../../cli/command';
import { lines, withNext } from '../../cli/in-run';
import { describeGap, SHOWN_GAPS } from '../../evidence/describe';
import { unansweredGaps } from '../../run/requirements/evidence';
import { requireCurrent } from '../../run/session/batches';
import { openRun } from '../../run/session/store';
import { answerGap } from '../../run/work/challenge';

export default defineCommand({
  summary: 'Say why a gap needs no test; an independent reviewer then accepts the answer or not',
  example: 'elves challenge answer 3fa9c1d2 "The cache only saves time, so no result changes without it"',
  positionals: {
    id: { type: 'string', required: true, describe: 'The gap' },
    why: { type: 'string', required: true, describe: 'Why no test should notice it' },
  },
  async run({ id, why }) {
    const run = await openRun();
    const gap = await answerGap(run, id, why);
    const left = unansweredGaps(requireCurrent(run.session, run.lane));
    const text = lines(
      `Gap ${gap.id} is answered. The reviewer will see the answer.`,
      left.length > 0 && `Still without one (${left.length}):`,
      ...left.slice(0, SHOWN_GAPS).map(describeGap),
    );
    return withNext(run, { text, data: { gap, unanswered: left } });
  },
});
