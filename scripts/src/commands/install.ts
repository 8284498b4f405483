import { defineCommand, type Outcome } from '../cli/command';
import { HOST_NAMES, HOSTS, runningHosts } from '../hosts';
import type { Host } from '../hosts/host';
import { installChecks } from '../install/checks';
import { install, scopeOf } from '../install/install';
import { cloneChecks } from '../install/project-tools';
import { installWorkflow } from '../install/workflow';
import { describeChecks } from '../preflight/check';
import { badInput } from '../system/errors';

function workflowOutcome(root: string | undefined, host: Host): Outcome {
  if (!root) throw badInput('A workflow belongs to one repository.', 'Leave out --global.');
  const made = installWorkflow(root, host.name);
  const lines = [
    `The workflow is ${made.workflow}, and its jobs run the copy of Elves in ${made.skill}`,
    ...made.kept.map((file) => `  kept your ${file}; where Elves has a newer one, it is ${file}.new`),
    `Commit both to the default branch, and give the repository the secret ${made.secrets.join(' or ')}.`,
    'Next: gh workflow run elves.yml --raw-field plan=PLAN',
  ];
  return { data: made, text: lines.join('\n') };
}

export default defineCommand({
  summary: 'Install the skill and its hooks for a host, or upgrade them',
  example: 'elves install --host codex',
  flags: {
    host: { type: 'string', choices: HOST_NAMES, describe: 'By default the host that runs this, or else claude' },
    global: { type: 'boolean', describe: 'For all your projects, not only this one' },
    workflow: { type: 'boolean', describe: 'Write a GitHub Actions workflow that runs plans, and install no hooks' },
  },
  run(args) {
    const host = args.host ? HOSTS[args.host] : (runningHosts()[0] ?? HOSTS.claude);
    const root = scopeOf(args.global);
    if (args.workflow) return workflowOutcome(root, host);
    const changes = install(host, root);
    const checks = [...installChecks(root, host), ...(root ? cloneChecks(root) : [])];
    const warnings = checks.filter(({ id, status }) => status !== 'pass' && id !== 'hooks');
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
