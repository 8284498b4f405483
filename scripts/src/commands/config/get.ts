import { defineCommand } from '../../cli/command';
import { getSetting } from '../../setup/preferences';

export default defineCommand({
  summary: 'Print a setting as the configuration files leave it, or all of them',
  example: 'elves config get batch_sizing.team_size',
  positionals: { key: { type: 'string', describe: 'The setting, with dots between its parts' } },
  async run({ key }) {
    const { value, source } = await getSetting(process.cwd(), key);
    const text = typeof value === 'string' ? value : JSON.stringify(value, null, 2);
    return { data: key ? { key, value, source } : { value }, text };
  },
});
