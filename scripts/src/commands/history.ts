import { defineCommand } from '../cli/command';
import { describeHistory, historyOf, readEarlierRuns } from '../run/outcome/history';
import { requireRoot } from '../system/git';

export default defineCommand({
  summary: 'Show earlier runs: batch times, flaky gates and review comments that keep being dismissed',
  example: 'elves history',
  run() {
    const history = historyOf(readEarlierRuns(requireRoot()));
    return { data: history, text: describeHistory(history) };
  },
});
