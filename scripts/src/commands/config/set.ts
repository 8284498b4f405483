import { defineCommand } from '../../cli/command';
import { saveSetting } from '../../setup/preferences';
import { badInput } from '../../system/errors';

const REACH = {
  skill: 'for every project',
  project: 'for everyone who works on this project, once it is committed',
  local: 'for this project on this machine alone',
};

export default defineCommand({
  summary: 'Save a setting: for every project, unless --project or --local is given',
  example: 'elves config set gates.test "make check" --local',
  positionals: {
    key: { type: 'string', required: true, describe: 'The setting, with dots between its parts' },
    value: { type: 'string', required: true, describe: 'JSON, or plain text' },
  },
  flags: {
    project: { type: 'boolean', describe: "In this project's elves.config.json, to be committed" },
    local: { type: 'boolean', describe: 'For this project on this machine alone; git never sees it' },
  },
  async run({ key, value: typed, project, local }) {
    if (project && local) throw badInput('Give --project or --local, not both.');
    const scope = project ? 'project' : local ? 'local' : 'skill';
    const { file, value, stronger } = await saveSetting(process.cwd(), key, typed, scope);
    const caveat = stronger ? ` It is also set in ${stronger}, which wins here.` : '';
    const text = `Saved ${key} as ${JSON.stringify(value)} in ${file}, ${REACH[scope]}.${caveat}\nNext: elves config get`;
    return { data: { key, value, file, scope, overridden: stronger !== undefined }, text };
  },
});
