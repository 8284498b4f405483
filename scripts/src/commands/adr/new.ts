import { defineCommand } from '../../cli/command';
import { createAdr } from '../../records/adr/create';
import { keepsAdrs } from '../../records/adr/find';
import { withRecordLock } from '../../records/edits';
import { givenPath, projectRoot } from '../../records/files';

export default defineCommand({
  summary: "Start a decision record in the folder's own style, and add it to the index",
  example: 'elves adr new "Queue emails in Postgres" --domain notifications',
  positionals: { title: { type: 'string', required: true, describe: 'The decision' } },
  flags: {
    dir: { type: 'string', describe: 'The folder; by default, the one that Elves finds, or docs/adr' },
    status: { type: 'string', describe: 'By default, proposed' },
    domain: { type: 'string', describe: 'The part of the system that it concerns' },
  },
  async run({ title, dir, status, domain }) {
    const root = projectRoot(keepsAdrs);
    const made = await withRecordLock(root, () =>
      createAdr(root, { title, status, domain, folder: givenPath(root, dir) }),
    );
    const indexed = made.indexes.length > 0 ? `, and listed it in ${made.indexes.join(' and ')}` : '';
    return { data: made, text: `Wrote ${made.file}${indexed}.\nFill in its sections, then: elves adr list` };
  },
});
