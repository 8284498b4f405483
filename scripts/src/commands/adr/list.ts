import { defineCommand } from '../../cli/command';
import { keepsAdrs } from '../../records/adr/find';
import { describeAdrs, listAdrs } from '../../records/adr/list';
import { givenPath, projectRoot } from '../../records/files';

export default defineCommand({
  summary: "List the project's decision records as a Markdown table",
  example: 'elves adr list docs/adr',
  positionals: { dir: { type: 'string', describe: 'The folder; by default, Elves finds it' } },
  run({ dir }) {
    const root = projectRoot(keepsAdrs);
    const list = listAdrs(root, givenPath(root, dir));
    return { data: list, text: describeAdrs(list) };
  },
});
