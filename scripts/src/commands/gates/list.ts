import { defineCommand } from '../../cli/command';
import { lines } from '../../cli/in-run';
import { listGates } from '../../run/work/gates-command';
import { redactAll } from '../../system/redact';
import { columns, oneLine } from '../../system/strings';

export default defineCommand({
  summary: 'List the configured and discovered gates',
  example: 'elves gates list',
  async run() {
    const gates = redactAll(await listGates(process.cwd()));
    const table = columns(gates.map(({ name, command, source }) => [name, oneLine(command), `(${source})`]));
    const none =
      'No gate was found, so work here is unproven. Name them in elves.config.json: {"gates": {"test": "COMMAND"}}';
    return { text: gates.length > 0 ? lines(table, 'To try them: elves gates run') : none, data: { gates } };
  },
});
