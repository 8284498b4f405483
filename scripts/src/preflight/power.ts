import { readPower } from '../system/platform/power';
import { type Check, pass, unchecked, warn } from './check';

const CLOUD = [
  'CLAUDE_CODE_REMOTE',
  'CODESPACES',
  'GITPOD_WORKSPACE_ID',
  'CLOUD_SHELL',
  'GITHUB_ACTIONS',
  'GITLAB_CI',
  'KUBERNETES_SERVICE_HOST',
];

function batteryCheck(onBattery: boolean | undefined): Check {
  if (onBattery === undefined) return unchecked('battery', 'Could not tell whether this machine is on battery');
  return onBattery ? warn('battery', 'Running on battery', 'Plug it in') : pass('battery', 'Not running on battery');
}

export async function powerChecks(root: string, env = process.env): Promise<Check[]> {
  if (CLOUD.some((name) => env[name]))
    return [unchecked('sleep', 'This is a cloud machine, so sleep and battery are skipped')];
  const { sleeps, onBattery, remedy } = await readPower(root, env);
  const risk = sleeps ? 'This machine may go to sleep when idle' : 'Could not tell whether this machine will sleep';
  return [
    sleeps === false ? pass('sleep', 'Nothing is set to put this machine to sleep') : warn('sleep', risk, remedy),
    batteryCheck(onBattery),
  ];
}
