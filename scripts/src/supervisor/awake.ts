// Keeps the machine from sleeping. Each helper ends by itself when this process does, even after a SIGKILL.
import { spawn } from 'node:child_process';
import { killGroup, OWN_GROUP } from '../system/platform';

const HELPERS: Partial<Record<NodeJS.Platform, string[]>> = {
  darwin: ['caffeinate', '-is', '-w', String(process.pid)],
  // `cat` ends when our end of its input closes.
  linux: ['systemd-inhibit', '--what=sleep:idle', '--who=Elves', '--why=A run is under way', 'cat'],
};

/** Returns the way to let the machine sleep again. Where the system has no helper, preflight warns of sleep. */
export function stayAwake(): () => void {
  const [program, ...args] = HELPERS[process.platform] ?? [];
  if (!program) return () => {};
  const helper = spawn(program, args, { stdio: ['pipe', 'ignore', 'ignore'], ...OWN_GROUP }).on('error', () => {});
  return () => {
    if (helper.pid && helper.exitCode === null && helper.signalCode === null) killGroup(helper.pid);
  };
}
