import { defineCommand } from '../../cli/command';
import { archivePlan } from '../../plan/archive';
import { readPlan } from '../../plan/read';
import { requireRoot } from '../../system/git';

export default defineCommand({
  summary: 'Move a finished plan to the archive beside it',
  example: 'elves plan archive docs/plans/payments.md',
  positionals: { path: { type: 'string', required: true, describe: 'The plan' } },
  flags: {
    force: { type: 'boolean', describe: 'Archive it though some batches are not marked finished' },
    headings: { type: 'string', describe: 'How the batch headings begin' },
  },
  async run({ path, force, headings }) {
    const archived = await archivePlan(requireRoot(), await readPlan(path, { headings }), force);
    const links = archived.changed.map((file) => ` Its link in ${file} follows it.`).join('');
    return { data: archived, text: `Moved the plan to ${archived.path}.${links} Nothing is committed.` };
  },
});
