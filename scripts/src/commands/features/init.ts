import { defineCommand } from '../../cli/command';
import { trackerStatus } from '../../records/features';
import { describeStatus } from '../../records/features/describe';
import { keepsTracker, TRACKER_FILE } from '../../records/features/find';
import { initTracker } from '../../records/features/init';
import { givenPath, projectRoot } from '../../records/files';

export default defineCommand({
  summary: 'Start a feature tracker from a requirements document',
  example: 'elves features init docs/prds/payments.md',
  positionals: { document: { type: 'string', required: true, describe: 'The requirements, in Markdown' } },
  flags: { out: { type: 'string', describe: `Where to write it; by default, ${TRACKER_FILE}` } },
  run({ document, out }) {
    const root = projectRoot(keepsTracker);
    const file = givenPath(root, out) ?? TRACKER_FILE;
    initTracker(root, givenPath(root, document) ?? document, file);
    const status = trackerStatus(root, file);
    return { data: status, text: describeStatus(status) };
  },
});
