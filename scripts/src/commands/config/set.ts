import { defineCommand } from '../../cli/command';
import { projectRoot } from '../../records/files';
import { saveSetting } from '../../setup/preferences';

export default defineCommand({
  summary: "Save a setting in the skill's config.json, for every project",
  example: 'elves config set batch_sizing.team_size 2',
  positionals: {
    key: { type: 'string', required: true, describe: 'The setting, with dots between its parts' },
    value: { type: 'string', required: true, describe: 'JSON, or plain text' },
  },
  flags: { project: { type: 'boolean', describe: "Save it in this project's elves.config.json instead" } },
  async run({ key, value: typed, project }) {
    const { file, value, overridden } = await saveSetting(projectRoot(), key, typed, project);
    const caveat = overridden ? ' This project sets it too, and its own value wins here.' : '';
    const text = `Saved ${key} as ${JSON.stringify(value)} in ${file}.${caveat}\nNext: elves config get`;
    return { data: { key, value, file, overridden }, text };
  },
});
