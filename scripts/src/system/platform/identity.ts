// Process ids are reused, so an id that was written down is believed only with evidence that it is the same process.
import { SECOND } from '../clock';
import { errnoOf } from '../errors';
import { isListCheap, listProcesses, type ProcessEntry, readIdSpace } from './table';

/** A process as another process can recognise it later. */
export interface ProcessMark {
  pid: number;
  /** When the id was known to be this process's. Whatever has the id now, and started before then, is the same. */
  at?: number;
  /** These three are Linux's, and exact. */
  started?: string;
  boot?: string;
  space?: string;
}

/** `unknown`: something has the id, and the system will not say what. `foreign`: the id is another sandbox's. */
export type Standing = 'running' | 'gone' | 'unknown' | 'foreign';

/** `ps` gives whole seconds, and on Linux adds them to a boot time that is itself rounded. */
const ROUNDING_MS = 2 * SECOND;
const TRUSTED_MS = 2 * SECOND;

export const markEntry = ({ pid, started }: Pick<ProcessEntry, 'pid' | 'started'>): ProcessMark => ({
  pid,
  at: Date.now(),
  started,
  ...readIdSpace(),
});

/** For this process, or a child that it has just started. It starts no program. */
export const markProcess = (pid: number): ProcessMark =>
  markEntry((isListCheap ? listProcesses(pid)?.[0] : undefined) ?? { pid });

/** Node's `os.uptime()` throws in Codex's sandbox on macOS. The monotonic clock there also counts from the boot. */
const bootTime = (): number => Date.now() - process.hrtime()[0] * SECOND;

/** Why the mark's id can mean nothing here, if it cannot. */
export function displacement({ at, boot, space }: ProcessMark): 'gone' | 'foreign' | undefined {
  const here = readIdSpace();
  if (boot && here.boot ? boot !== here.boot : at !== undefined && bootTime() > at + ROUNDING_MS) return 'gone';
  return space !== undefined && space !== here.space ? 'foreign' : undefined;
}

/** Undefined for a bare id, as an earlier release wrote where there was no /proc. */
export function isSameProcess({ at, started }: ProcessMark, entry: ProcessEntry): boolean | undefined {
  if (started && entry.started) return started === entry.started;
  return at === undefined ? undefined : entry.since <= at + ROUNDING_MS;
}

function isInUse(pid: number): boolean {
  try {
    return pid > 0 && process.kill(pid, 0);
  } catch (error) {
    return errnoOf(error) === 'EPERM';
  }
}

export function checkProcess(mark: ProcessMark): Standing {
  const displaced = displacement(mark);
  if (displaced || !isInUse(mark.pid)) return displaced ?? 'gone';
  const entries = listProcesses(mark.pid);
  if (!entries) return 'unknown';
  const [entry] = entries;
  const isSame = entry && !entry.isZombie ? isSameProcess(mark, entry) : false;
  return isSame === undefined ? 'unknown' : isSame ? 'running' : 'gone';
}

const lastSeen = new Map<string, number>();

/** Whether it is worth waiting for, which is no licence to signal it. Callers poll, so `ps` is not asked each time. */
export function isAlive(mark: ProcessMark): boolean {
  const key = `${mark.pid} ${mark.at}`;
  if (performance.now() - (lastSeen.get(key) ?? -TRUSTED_MS) < TRUSTED_MS) return isInUse(mark.pid);
  const standing = checkProcess(mark);
  if (standing === 'gone' || standing === 'foreign') return false;
  if (!isListCheap) lastSeen.set(key, performance.now());
  return true;
}
