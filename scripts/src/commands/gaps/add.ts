import { defineCommand } from '../../cli/command';
import { givenPath, projectRoot } from '../../records/files';
import { addGaps, currentGapsFile } from '../../records/gaps';
import { keepsGaps, releaseFile } from '../../records/gaps/find';
import { GAP_KINDS } from '../../records/gaps/kinds';

export default defineCommand({
  summary: 'File a known gap, starting the file if there is none',
  example: 'elves gaps add DF "Refunds in part" --reason "The provider has no sandbox for them" --source "Batch 3"',
  positionals: {
    kind: {
      type: 'string',
      required: true,
      choices: GAP_KINDS,
      describe: 'Not implemented, deferred, bug, warning, missing test or gate bypassed',
    },
    title: { type: 'string', required: true, describe: 'What is undone' },
  },
  flags: {
    reason: { type: 'string', required: true, describe: 'Why it is undone' },
    source: { type: 'string', describe: 'The phase or batch that it came from' },
    plan: { type: 'string', describe: 'The plan, and the place in it' },
    next: { type: 'string', describe: 'The suggested next step' },
    release: { type: 'string', describe: 'File it in docs/RELEASE/known-gaps.md; by default, the newest file' },
    file: { type: 'string', describe: 'File it in this file' },
  },
  async run({ file: given, release, ...gap }) {
    const root = projectRoot(keepsGaps);
    const file = givenPath(root, given) ?? (release ? releaseFile(root, release) : currentGapsFile(root));
    const [id] = await addGaps(root, file, [gap]);
    return { data: { id, file }, text: `${id} is filed in ${file}.\nNext: elves gaps list` };
  },
});
