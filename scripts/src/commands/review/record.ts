import { defineCommand } from '../../cli/command';
import { BY, FILE, lines, withNext } from '../../cli/in-run';
import { THE_AUTHOR } from '../../review/rounds';
import { recordReview } from '../../run/review/record';
import { openRun } from '../../run/session/store';
import { readInput } from '../../system/data';
import { count, oneLine, shorten } from '../../system/strings';

export default defineCommand({
  summary: 'Record a review of the present content',
  example: 'elves review record --file .elves/drafts/review.json --by subagent',
  flags: { file: FILE, by: BY },
  async run({ file, by = THE_AUTHOR }) {
    const data = await readInput(file);
    const run = await openRun();
    const recorded = await recordReview(run, data, by);
    const { round, objections, warnings, blocked } = recorded;
    const text = lines(
      `Round ${round} is recorded, with ${count(objections.length, 'objection')}.`,
      ...warnings.slice(0, 10).map((warning) => `- ${shorten(oneLine(warning), 240)}`),
      warnings.length > 0 && 'A warning holds nothing open. Fix a real one; the person sees those of the last round.',
      blocked && `That was the last round: batch ${recorded.batch} is blocked, and its work is kept on a ref.`,
    );
    return withNext(run, { text, data: recorded });
  },
});
