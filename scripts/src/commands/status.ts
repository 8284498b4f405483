import { defineCommand } from '../cli/command';
import { renderStatus, screenOf } from '../report/terminal';
import { readStatus } from '../run/report/status';
import { watchStatus } from '../run/report/watch-status';
import { badInput } from '../system/errors';
import { requireRoot } from '../system/git';

export default defineCommand({
  summary: 'Show where the run stands',
  example: 'elves status --watch',
  flags: { watch: { type: 'boolean', describe: 'Keep it up to date until the run finishes or stops' } },
  async run({ watch, json }) {
    if (watch && json) throw badInput('--json prints one document, so it cannot go with --watch.');
    const status = watch ? await watchStatus(requireRoot(), process.stdout) : readStatus(requireRoot());
    return { text: renderStatus(status, Date.now(), screenOf(process.stdout)), data: status };
  },
});
