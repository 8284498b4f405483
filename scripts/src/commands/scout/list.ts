import { defineCommand } from '../../cli/command';
import { lines } from '../../cli/in-run';
import { openScoutItems } from '../../run/session/scout-items';
import { openRun } from '../../run/session/store';
import { columns } from '../../system/strings';

export default defineCommand({
  summary: 'List the open scout items of TODO.md',
  example: 'elves scout list',
  async run() {
    const items = openScoutItems(await openRun());
    return {
      text: lines(columns(items.map(({ id, text }) => [id, text])) || 'None is open.', 'Next: elves next'),
      data: { items },
    };
  },
});
