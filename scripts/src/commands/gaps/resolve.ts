import { defineCommand } from '../../cli/command';
import { givenPath, projectRoot } from '../../records/files';
import { resolveGaps } from '../../records/gaps';
import { keepsGaps } from '../../records/gaps/find';
import { today } from '../../system/clock';

export default defineCommand({
  summary: 'Move known gaps to the table of resolved ones',
  example: 'elves gaps resolve DF-2 --in "Batch 4" --note "Covered by test/refund.test.ts"',
  positionals: { ids: { type: 'words', required: true, describe: 'The gaps, as `elves gaps list` names them' } },
  flags: {
    in: { type: 'string', describe: "The phase, batch or commit that resolved them; by default, today's date" },
    note: { type: 'string', describe: "How; by default, the gap's reason is kept" },
    file: { type: 'string', describe: 'Look only in this file' },
  },
  async run({ ids, in: where = today(), note, file }) {
    const root = projectRoot(keepsGaps);
    const files = await resolveGaps(root, ids, { where, note, file: givenPath(root, file) });
    const text = `Resolved ${ids.join(', ')} in ${files.join(', ')}.\nNext: elves gaps list`;
    return { data: { resolved: ids, files }, text };
  },
});
