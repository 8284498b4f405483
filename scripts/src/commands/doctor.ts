import { defineCommand } from '../cli/command';
import { HOST_NAMES, HOSTS } from '../hosts';
import { installChecks } from '../install/checks';
import { projectRoot } from '../install/install';
import { cloneChecks } from '../install/project-tools';
import { describeChecks, tallyChecks } from '../preflight/check';
import { EXIT } from '../system/errors';

export default defineCommand({
  summary: 'Show whether the skill is found and its hooks are firing',
  example: 'elves doctor',
  flags: {
    host: { type: 'string', choices: HOST_NAMES, describe: 'By default the host that runs this, or those set up' },
    global: { type: 'boolean', describe: 'Look only at the global install' },
  },
  run({ host, global }) {
    const root = global ? undefined : projectRoot();
    const checks = [...installChecks(root, host && HOSTS[host]), ...(root ? cloneChecks(root) : [])];
    const failed = checks.some(({ status }) => status === 'fail');
    const text = `${describeChecks(checks)}\n${tallyChecks(checks)}\nNext: elves ${failed ? 'doctor, once that is fixed' : 'preflight'}`;
    return { data: { checks }, text, code: failed ? EXIT.no : EXIT.yes };
  },
});
