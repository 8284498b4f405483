import { defineCommand } from '../../cli/command';
import { lines } from '../../cli/in-run';
import { repairSession } from '../../run/lifecycle/session-tools';
import { homeOf } from '../../run/session/store';
import { requireRoot } from '../../system/git';

export default defineCommand({
  summary: 'Bring back the last good session',
  example: 'elves session repair',
  async run() {
    const result = await repairSession(homeOf(requireRoot()));
    const text = lines(
      result.repaired ? 'The last good session is back.' : 'The session needs no repair.',
      result.damaged_copy && `The damaged one is kept in ${result.damaged_copy}`,
      'Next: elves next',
    );
    return { text, data: result };
  },
});
