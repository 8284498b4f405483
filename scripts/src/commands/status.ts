import { defineCommand } from '../cli/command';
import { lines } from '../cli/in-run';
import { statusOf } from '../run/status';
import { requireRoot } from '../system/git';
import { columns, oneLine, shorten } from '../system/strings';

export default defineCommand({
  summary: 'Show where the run stands',
  example: 'elves status',
  run() {
    const status = statusOf(requireRoot());
    const rows = status.batches.map(({ id, name, status: state }) => [`  ${id}`, state, shorten(oneLine(name), 80)]);
    return {
      text: lines(`${oneLine(status.title)} (${status.branch})`, status.summary, columns(rows), 'Next: elves next'),
      data: status,
    };
  },
});
