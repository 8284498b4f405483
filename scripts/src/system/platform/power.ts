// Whether the machine stays awake. Each system is asked in its own way, and its answer is read by a pure function.
import { spawn } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { HOUR, SECOND } from '../clock';
import { runProgram } from '../process';
import { killGroup, OWN_GROUP } from './signals';

/** A part is undefined where the system would not say. */
export interface Power {
  sleeps?: boolean;
  onBattery?: boolean;
}

const MAC_SLEEP = /^\s*sleep\s+(\d+)/m;
/** Most programs hold off sleep only for a moment, so only these few count. */
const MAC_KEEPER = /^\d+\((?:caffeinate|Amphetamine|KeepingYouAwake)\):.* Prevent(?:UserIdle)?SystemSleep /i;
const MAC_TIMEOUT = /Timeout will fire in (\d+) secs/;
const A_NIGHT = 8 * HOUR;

/** Claude Code runs a `caffeinate` of its own for five minutes at a time, which lapses when it waits. */
const lastsTheNight = (assertion: string): boolean =>
  MAC_KEEPER.test(assertion) && Number(MAC_TIMEOUT.exec(assertion)?.[1] ?? Infinity) * SECOND >= A_NIGHT;

/** From `pmset -g`, `pmset -g batt` and `pmset -g assertions`. */
export function macPower(settings: string, battery: string, assertions = ''): Power {
  const minutes = MAC_SLEEP.exec(settings)?.[1];
  const isHeld = assertions.split(/^\s*pid /m).some(lastsTheNight) || /SleepDisabled\s+1/.test(settings);
  return {
    sleeps: minutes === undefined ? undefined : minutes !== '0' && !isHeld,
    onBattery: battery.trim() === '' ? undefined : battery.includes("'Battery Power'"),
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

export async function readPower(cwd: string, env: NodeJS.ProcessEnv): Promise<Power & { remedy: string }> {
  const ask = async (program: string, ...args: string[]): Promise<string> =>
    (await runProgram(program, args, { cwd, timeoutMs: 10 * SECOND })).stdout.toString();
  if (process.platform === 'darwin') {
    const answers = await Promise.all([
      ask('pmset', '-g'),
      ask('pmset', '-g', 'batt'),
      ask('pmset', '-g', 'assertions'),
    ]);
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

/** Each ends by itself when this process does, even after a SIGKILL. */
const KEEPERS: Partial<Record<NodeJS.Platform, string[]>> = {
  darwin: ['caffeinate', '-is', '-w', String(process.pid)],
  // `cat` ends when our end of its input closes.
  linux: ['systemd-inhibit', '--what=sleep:idle', '--who=Elves', '--why=A run is under way', 'cat'],
};

/** Returns the way to let the machine sleep again. Where the system has no such program, preflight warns of sleep. */
export function stayAwake(): () => void {
  const [program, ...args] = KEEPERS[process.platform] ?? [];
  if (!program) return () => {};
  const keeper = spawn(program, args, { stdio: ['pipe', 'ignore', 'ignore'], ...OWN_GROUP }).on('error', () => {});
  return () => {
    if (keeper.pid && keeper.exitCode === null && keeper.signalCode === null) killGroup(keeper.pid);
  };
}
