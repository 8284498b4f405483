import { defineCommand } from '../../cli/command';
import { valueAt } from '../../run/lifecycle/session-tools';
import { findLatestSession } from '../../run/report/status';
import { requireRoot } from '../../system/git';

export default defineCommand({
  summary: 'Print the session, or one value in it',
  example: 'elves session get batches.0.status',
  positionals: { key: { type: 'string', describe: 'A path of keys, joined by dots' } },
  run({ key }) {
    const session = findLatestSession(requireRoot());
    const value = key === undefined ? session : valueAt(session, key);
    return {
      text: typeof value === 'string' ? value : JSON.stringify(value, null, 2),
      data: key === undefined ? session : { key, value },
    };
  },
});
