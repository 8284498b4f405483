import { defineCommand } from '../cli/command';
import { describeHistory, earlierRuns, historyOf } from '../run/history';
import { requireRoot } from '../system/git';

export default defineCommand({
  summary: 'Show earlier runs: batch times, flaky gates and review comments that keep being dismissed',
  example: 'elves history',
  run() {
    const history = historyOf(earlierRuns(requireRoot()));
    return { data: history, text: describeHistory(history) };
  },
});
