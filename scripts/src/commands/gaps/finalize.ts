import { defineCommand } from '../../cli/command';
import { givenPath, projectRoot } from '../../records/files';
import { finalizeGaps } from '../../records/gaps';
import { keepsGaps } from '../../records/gaps/find';

export default defineCommand({
  summary: "Close a release's known-gaps file; its open gaps are still offered to the next plan",
  example: 'elves gaps finalize docs/v1.2.0/known-gaps.md',
  positionals: { file: { type: 'string', describe: 'The file; by default, the newest' } },
  async run({ file: given }) {
    const root = projectRoot(keepsGaps);
    const file = await finalizeGaps(root, givenPath(root, given));
    return { data: { file, status: 'finalized' }, text: `${file} is finalized.\nNext: elves plan new NAME` };
  },
});
