import { defineCommand } from '../cli/command';
import { HOST_NAMES, HOSTS } from '../hosts';
import { scopeOf, uninstall } from '../install/install';
import { listSome } from '../system/strings';

export default defineCommand({
  summary: 'Undo elves install, keeping your settings and edits',
  example: 'elves uninstall --host claude --global',
  flags: {
    host: { type: 'string', choices: HOST_NAMES, describe: 'By default both' },
    global: { type: 'boolean', describe: "The global install, not this project's" },
  },
  run({ host, global }) {
    const hosts = uninstall(host ? [HOSTS[host]] : Object.values(HOSTS), scopeOf(global));
    const lines = hosts.flatMap(({ skill, files, changed, kept }) => [
      ...changed.map((file) => `Took Elves out of ${file}`),
      ...(files ? [`Removed ${skill}${kept.length > 0 ? `, except your ${listSome(kept)}` : ''}`] : []),
    ]);
    return { data: { hosts }, text: lines.join('\n') || 'Nothing was installed here.' };
  },
});
