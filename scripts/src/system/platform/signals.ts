// Ending processes. One that is known only from a file is signalled only if it can be shown to be ours.
import { spawnSync } from 'node:child_process';
import { MINUTE, SECOND } from '../clock';
import { displacement, isSameProcess, markEntry, type ProcessMark } from './identity';
import { listProcesses, type ProcessEntry } from './table';

/** A new session has no controlling terminal, and its process group can be ended as one. */
export const OWN_GROUP = { detached: process.platform !== 'win32', windowsHide: true };

/** Too short a time for the system to hand out every other id and come back to this one. */
const BEFORE_REUSE_MS = 30 * SECOND;

function send(target: number, signal: NodeJS.Signals): void {
  try {
    process.kill(target, signal);
  } catch {
    // It has ended already.
  }
}

/** Only for a child of this process that is running or has just ended. For any other, use `endGroup`. */
export function killGroup(pid: number, signal: NodeJS.Signals = 'SIGKILL'): void {
  if (pid <= 1) return;
  if (process.platform === 'win32') spawnSync('taskkill', ['/pid', String(pid), '/t', '/f'], { timeout: MINUTE });
  else send(-pid, signal);
}

/** The marked process, and its group. A group outlives its leader, and is then known by the age of its members. */
function provenBy(mark: ProcessMark, all: ProcessEntry[]): ProcessEntry[] {
  if (mark.pid <= 1 || displacement(mark)) return [];
  const holder = all.find(({ pid }) => pid === mark.pid);
  const members = all.filter(({ pid, group }) => group === mark.pid || pid === mark.pid);
  const isOurs = holder
    ? isSameProcess(mark, holder)
    : members.some(({ since }) => since <= (mark.at ?? 0) + BEFORE_REUSE_MS);
  return isOurs ? members : [];
}

function withDescendants(roots: ProcessEntry[], all: ProcessEntry[], spared?: number): ProcessEntry[] {
  const found = new Set(roots.filter(({ pid }) => pid !== spared));
  for (const { pid } of found)
    for (const entry of all)
      if ((entry.parent === pid || entry.group === pid) && entry.pid !== spared) found.add(entry);
  return [...found].filter(({ isZombie }) => !isZombie);
}

/** The marked processes that still run, with their groups and descendants, less the tree under `spared`. */
export function listFamily(marks: ProcessMark[], spared?: number): ProcessMark[] {
  const all = listProcesses() ?? [];
  const proven = marks.flatMap((mark) => provenBy(mark, all));
  return withDescendants(proven, all, spared).map(markEntry);
}

export function endFamily(marks: ProcessMark[], spared?: number): void {
  for (const { pid } of listFamily(marks, spared)) {
    killGroup(pid);
    send(pid, 'SIGKILL');
  }
}

/** Ends the group that the marked process leads or led. False where nothing could be shown to be ours. */
export function endGroup(mark: ProcessMark): boolean {
  const isOurs = provenBy(mark, listProcesses() ?? []).length > 0;
  if (isOurs) killGroup(mark.pid);
  return isOurs;
}

export const listChildren = (): ProcessMark[] =>
  (listProcesses() ?? []).filter(({ parent }) => parent === process.pid).map(markEntry);
