import { defineCommand } from '../../cli/command';
import { givenPath, projectRoot } from '../../records/files';
import { listGaps } from '../../records/gaps';
import { describeGaps } from '../../records/gaps/describe';
import { keepsGaps } from '../../records/gaps/find';

export default defineCommand({
  summary: 'List the known gaps: what earlier work left undone',
  example: 'elves gaps list docs/v1.2.0/known-gaps.md',
  positionals: { file: { type: 'string', describe: 'One known-gaps file; by default, every one under docs/' } },
  run({ file }) {
    const root = projectRoot(keepsGaps);
    const list = listGaps(root, givenPath(root, file));
    return { data: list, text: describeGaps(list) };
  },
});
