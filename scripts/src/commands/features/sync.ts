import { defineCommand } from '../../cli/command';
import { withRecordLock } from '../../records/edits';
import { requireTracker, syncTracker } from '../../records/features';
import { describeSync } from '../../records/features/describe';
import { keepsTracker } from '../../records/features/find';
import { givenPath, projectRoot } from '../../records/files';
import { EXIT } from '../../system/errors';

export default defineCommand({
  summary: "Roll the tracker's statuses up, recount it, tick TODO.md, and check the files that it cites",
  example: 'elves features sync',
  positionals: { file: { type: 'string', describe: 'The tracker; by default, docs/blueprint/feature-tracker.json' } },
  async run({ file }) {
    const root = projectRoot(keepsTracker);
    const synced = await withRecordLock(root, () => syncTracker(root, requireTracker(root, givenPath(root, file))));
    return { data: synced, text: describeSync(synced), code: synced.missing.length > 0 ? EXIT.no : EXIT.yes };
  },
});
