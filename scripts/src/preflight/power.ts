// Whether the machine stays awake. Each system is asked in its own way, and its answer is read by a pure function.
import fs from 'node:fs';
import path from 'node:path';
import { SECOND } from '../system/clock';
import { runProgram } from '../system/process';
import { type Check, pass, warn } from './check';

/** A part is undefined where the system would not say. */
export interface Power {
  sleeps?: boolean;
  onBattery?: boolean;
}

const MAC_SLEEP = /^\s*sleep\s+(\d+)(.*)$/m;

/** From `pmset -g` and `pmset -g batt`. Most programs hold off sleep only for a moment, so only these few count. */
export function macPower(settings: string, battery: string): Power {
  const [, minutes, holders = ''] = MAC_SLEEP.exec(settings) ?? [];
  const isHeld = /caffeinate|Amphetamine|KeepingYouAwake/i.test(holders) || /SleepDisabled\s+1/.test(settings);
  return {
    sleeps: minutes === undefined ? undefined : minutes !== '0' && !isHeld,
    onBattery: battery.includes("'Battery Power'"),
  };
}

/**
 * From `powercfg /query` for the standby timeout, and Win32_Battery's status, where 1 is discharging.
 * The labels are translated, so the value on mains is found by its place: the last but one.
 */
export function windowsPower(standby: string, battery: string): Power {
  const onMains = standby.match(/0x[0-9a-f]{8}/gi)?.at(-2);
  return { sleeps: onMains === undefined ? undefined : Number(onMains) > 0, onBattery: /^1\s*$/m.test(battery) };
}

const SLEEP_BLOCKED = /(?:^|[\s:])sleep[\s:].*\bblock\s*$/m;

/** From `systemd-inhibit --list`, and each power supply's `uevent`. Only a desktop suspends itself when idle. */
export function linuxPower(inhibitors: string, supplies: string[], hasDesktop: boolean): Power {
  // A wireless mouse has a battery too.
  const batteries = supplies.filter((supply) => !supply.includes('POWER_SUPPLY_SCOPE=Device'));
  return {
    sleeps: hasDesktop && !SLEEP_BLOCKED.test(inhibitors),
    onBattery: batteries.some((supply) => supply.includes('POWER_SUPPLY_STATUS=Discharging')),
  };
}

const SUPPLIES = '/sys/class/power_supply';

function linuxSupplies(): string[] {
  try {
    return fs.readdirSync(SUPPLIES).map((name) => fs.readFileSync(path.join(SUPPLIES, name, 'uevent'), 'utf8'));
  } catch {
    return [];
  }
}

async function askSystem(cwd: string, env: NodeJS.ProcessEnv): Promise<Power & { remedy: string }> {
  const ask = async (program: string, ...args: string[]): Promise<string> =>
    (await runProgram(program, args, { cwd, timeoutMs: 10 * SECOND })).stdout.toString();
  if (process.platform === 'darwin') {
    const answers = await Promise.all([ask('pmset', '-g'), ask('pmset', '-g', 'batt')]);
    return { ...macPower(...answers), remedy: 'Leave the lid open, and in another terminal run: caffeinate -is' };
  }
  if (process.platform === 'win32' || env.WSL_DISTRO_NAME) {
    const answers = await Promise.all([
      ask('powercfg.exe', '/query', 'SCHEME_CURRENT', 'SUB_SLEEP', 'STANDBYIDLE'),
      ask('powershell.exe', '-NoProfile', '-Command', '(Get-CimInstance Win32_Battery).BatteryStatus'),
    ]);
    return { ...windowsPower(...answers), remedy: 'powercfg /change standby-timeout-ac 0' };
  }
  const hasDesktop = Boolean(env.XDG_CURRENT_DESKTOP || env.WAYLAND_DISPLAY);
  const inhibitors = hasDesktop ? await ask('systemd-inhibit', '--list', '--no-pager') : '';
  const remedy = 'In another terminal run: systemd-inhibit --what=sleep:idle sleep infinity';
  return { ...linuxPower(inhibitors, linuxSupplies(), hasDesktop), remedy };
}

const CLOUD = [
  'CLAUDE_CODE_REMOTE',
  'CODESPACES',
  'GITPOD_WORKSPACE_ID',
  'CLOUD_SHELL',
  'GITHUB_ACTIONS',
  'GITLAB_CI',
  'KUBERNETES_SERVICE_HOST',
];

export async function powerChecks(root: string, env = process.env): Promise<Check[]> {
  if (CLOUD.some((name) => env[name]))
    return [pass('sleep', 'This is a cloud machine, so sleep and battery are skipped')];
  const { sleeps, onBattery, remedy } = await askSystem(root, env);
  const risk = sleeps ? 'This machine may go to sleep when idle' : 'Could not tell whether this machine will sleep';
  return [
    sleeps === false ? pass('sleep', 'Nothing is set to put this machine to sleep') : warn('sleep', risk, remedy),
    onBattery ? warn('battery', 'Running on battery', 'Plug it in') : pass('battery', 'Not running on battery'),
  ];
}
