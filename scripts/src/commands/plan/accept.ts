import { defineCommand } from '../../cli/command';
import { lines, withNext } from '../../cli/in-run';
import { openRun } from '../../run/session/store';
import { acceptPlan } from '../../run/work/plan-accept';
import { listSome, oneLine, shorten } from '../../system/strings';

export default defineCommand({
  summary: 'Take an edit of the plan into the run, recording what was added and dropped',
  example: 'elves plan accept',
  async run() {
    const run = await openRun();
    const result = await acceptPlan(run);
    const list = (items: string[]): string => shorten(oneLine(listSome(items, 8)), 600) || 'nothing';
    const moved = result.moved_to ? `The plan is now at ${oneLine(result.moved_to)}.` : '';
    const text = result.edited
      ? `Added: ${list(result.added)}\nDropped: ${list(result.dropped)}`
      : moved
        ? ''
        : 'The plan is as the run knows it.';
    return withNext(run, { text: lines(moved, text, result.message), data: result });
  },
});
