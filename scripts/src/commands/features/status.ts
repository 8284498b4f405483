import { defineCommand } from '../../cli/command';
import { requireTracker, trackerStatus } from '../../records/features';
import { describeStatus } from '../../records/features/describe';
import { keepsTracker } from '../../records/features/find';
import { givenPath, projectRoot } from '../../records/files';

export default defineCommand({
  summary: 'Count the features in the tracker by status',
  example: 'elves features status docs/blueprint/feature-tracker.json',
  positionals: { file: { type: 'string', describe: 'The tracker; by default, docs/blueprint/feature-tracker.json' } },
  run({ file }) {
    const root = projectRoot(keepsTracker);
    const status = trackerStatus(root, requireTracker(root, givenPath(root, file)));
    return { data: status, text: describeStatus(status) };
  },
});
