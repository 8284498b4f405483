import { defineCommand } from '../../cli/command';
import { withNext } from '../../cli/in-run';
import { setValue } from '../../run/lifecycle/session-tools';
import { openRun } from '../../run/session/store';

function parsed(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

export default defineCommand({
  summary: 'Set title, pr_number, pr_url or a key of your own; what holds proof is refused',
  example: 'elves session set pr_number 42',
  positionals: {
    key: { type: 'string', required: true, describe: 'A top-level key' },
    value: { type: 'string', required: true, describe: 'JSON, or plain text' },
  },
  async run({ key, value }) {
    const run = await openRun();
    await setValue(run, key, parsed(value));
    return withNext(run, { text: `${key} is set.`, data: { key, value: parsed(value) } });
  },
});
