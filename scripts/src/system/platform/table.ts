// The system's list of processes: /proc where there is one, and otherwise `ps`, as on macOS.
// A sandbox may deny both (Seatbelt will not run `ps`, which is setuid), and then there is no list.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { SECOND } from '../clock';

export interface ProcessEntry {
  pid: number;
  parent: number;
  group: number;
  isZombie: boolean;
  /** When it started, by the wall clock, to within a second or two. */
  since: number;
  /** Linux's exact start time, in ticks since the boot. */
  started?: string;
}

const MS_PER_TICK = 10;

function attempt<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

const readProc = (name: string): string | undefined => attempt(() => fs.readFileSync(`/proc/${name}`, 'utf8'));

/** A sandbox with process ids of its own may still show the /proc of the outside, whose ids mean nothing in it. */
const procView = attempt(() => (fs.readlinkSync('/proc/self') === String(process.pid) ? 'own' : 'outside'));

function procEntry(pid: number, bootedAt: number): ProcessEntry[] {
  const fields = readProc(`${pid}/stat`)
    ?.replace(/^.*\) /s, '')
    .split(' ');
  if (!fields) return [];
  const [state, parent, group] = fields;
  const started = fields[19];
  const since = bootedAt + Number(started) * MS_PER_TICK;
  return [{ pid, parent: Number(parent), group: Number(group), isZombie: state === 'Z', since, started }];
}

function listFromProc(pid?: number): ProcessEntry[] {
  const bootedAt = Date.now() - Number.parseFloat(readProc('uptime') ?? '0') * SECOND;
  const pids = pid ? [pid] : fs.readdirSync('/proc').map(Number).filter(Boolean);
  return pids.flatMap((each) => procEntry(each, bootedAt));
}

const PS_COLUMNS = ['pid', 'ppid', 'pgid', 'stat', 'lstart'].flatMap((name) => ['-o', `${name}=`]);
const PS_ROW = /^ *(\d+) +(\d+) +(\d+) +(\S+) +(\S.*)$/gm;

export const parsePs = (text: string): ProcessEntry[] =>
  [...text.matchAll(PS_ROW)].map(([, pid, parent, group, state = '', start]) => ({
    pid: Number(pid),
    parent: Number(parent),
    group: Number(group),
    isZombie: state.startsWith('Z'),
    since: Date.parse(`${start} UTC`),
  }));

function listFromPs(pid?: number): ProcessEntry[] | undefined {
  // It is always asked about this process too, so that an empty answer can only mean a refusal.
  const which = pid ? ['-p', `${pid},${process.pid}`] : ['-A'];
  const { stdout } = spawnSync('ps', [...which, ...PS_COLUMNS], {
    env: { PATH: process.env.PATH, LC_ALL: 'C', TZ: 'UTC' },
    stdio: ['ignore', 'pipe', 'ignore'],
    encoding: 'utf8',
    timeout: 30 * SECOND,
    maxBuffer: 1 << 26,
  });
  const entries = parsePs(stdout ?? '');
  if (!entries.some((entry) => entry.pid === process.pid && Number.isFinite(entry.since))) return undefined;
  return pid ? entries.filter((entry) => entry.pid === pid) : entries;
}

/** Every process, or only the one with this id. Undefined where the system will not say. */
export function listProcesses(pid?: number): ProcessEntry[] | undefined {
  if (procView === 'own') return listFromProc(pid);
  return procView || process.platform === 'win32' ? undefined : listFromPs(pid);
}

/** Whether one process can be looked up without starting another. */
export const isListCheap = procView === 'own';

/** What Linux has to tell one boot from another, and one sandbox's process ids from another's. */
export const readIdSpace = (): { boot?: string; space?: string } => ({
  boot: readProc('sys/kernel/random/boot_id')?.trim(),
  space: attempt(() => fs.readlinkSync('/proc/self/ns/pid')),
});
