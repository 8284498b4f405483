import { defineCommand } from '../cli/command';
import { HOST_NAMES, HOSTS, runningHosts } from '../hosts';
import { installChecks } from '../install/checks';
import { install, scopeOf } from '../install/install';
import { describeChecks } from '../preflight/check';

export default defineCommand({
  summary: 'Install the skill and its hooks for a host, or upgrade them',
  example: 'elves install --host codex',
  flags: {
    host: { type: 'string', choices: HOST_NAMES, describe: 'By default the host that runs this, or else claude' },
    global: { type: 'boolean', describe: 'For all your projects, not only this one' },
  },
  run(args) {
    const host = args.host ? HOSTS[args.host] : (runningHosts()[0] ?? HOSTS.claude);
    const root = scopeOf(args.global);
    const changes = install(host, root);
    const warnings = installChecks(root, host).filter(({ id, status }) => status !== 'pass' && id !== 'hooks');
    const lines = [
      `Elves is installed for ${host.title} in ${changes.skill}`,
      ...changes.changed.map((file) => `  changed ${file}`),
      ...changes.kept.map((file) => `  kept your ${file}; where Elves has a newer one, it is ${file}.new`),
      describeChecks(warnings),
      host.activation,
      `Next: ask ${host.title} to run elves doctor`,
    ];
    return { data: { ...changes, warnings, activation: host.activation }, text: lines.filter(Boolean).join('\n') };
  },
});
