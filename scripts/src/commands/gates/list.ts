import { defineCommand } from '../../cli/command';
import { lines } from '../../cli/in-run';
import { describeLack } from '../../gates/describe';
import { listGates } from '../../run/work/gates-command';
import { redactAll } from '../../system/redact';
import { columns, oneLine } from '../../system/strings';

export default defineCommand({
  summary: 'List the configured and discovered gates',
  example: 'elves gates list',
  positionals: { plan: { type: 'string', describe: "Before a run: the gates that this plan's run would have" } },
  async run({ plan }) {
    const gates = redactAll(await listGates(process.cwd(), plan));
    const table = columns(gates.map(({ name, command, source }) => [name, oneLine(command), `(${source})`]));
    const lack = describeLack(gates);
    return {
      text: lines(table, lack && `${lack.message}. ${lack.fix}`, gates.length > 0 && 'To try them: elves gates run'),
      data: { gates, has_tests: !lack },
    };
  },
});
