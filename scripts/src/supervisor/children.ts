// The processes under an agent. Hosts give each shell a process group of its own, so ending one group is not enough.
// They are noted on disk, so that the next supervisor can end those of one that was killed.
import fs from 'node:fs';
import os from 'node:os';
import { readJob } from '../gates/job';
import { readState, statePath, writableStatePath } from '../system/layout';
import { isAlive, killGroup, markOf, type ProcessMark, runProgramSync } from '../system/process';
import { writeJson } from '../system/text';

const FOLDER = 'agents';

interface Family {
  root: string;
  /** The machine's uptime. A smaller one later means a reboot, after which process ids mean nothing. */
  uptime: number;
  marks: ProcessMark[];
}

function childrenOf(pid: number): number[] {
  const numbers = (text: string): number[] => (text.match(/\d+/g) ?? []).map(Number);
  if (process.platform !== 'linux')
    return numbers(runProgramSync('pgrep', ['-P', String(pid)], { cwd: os.tmpdir() }).stdout.toString());
  try {
    const threads = fs.readdirSync(`/proc/${pid}/task`);
    return threads.flatMap((thread) => numbers(fs.readFileSync(`/proc/${pid}/task/${thread}/children`, 'utf8')));
  } catch {
    return [];
  }
}

function descendantsOf(pids: number[], spared?: number): ProcessMark[] {
  const found = new Set(pids.filter((pid) => pid !== spared));
  for (const pid of found) for (const child of childrenOf(pid)) if (child !== spared) found.add(child);
  return [...found].map(markOf);
}

function endAll(marks: ProcessMark[], spared?: number): void {
  const living = marks.filter(isAlive).map(({ pid }) => pid);
  const all = descendantsOf(living, spared);
  // A group outlives its leader, so only an id that now belongs to another process is left alone.
  for (const { pid } of marks) if (pid !== spared && !isAlive({ pid })) killGroup(pid);
  for (const { pid } of all) {
    killGroup(pid);
    try {
      process.kill(pid, 'SIGKILL');
    } catch {
      // It went with its group.
    }
  }
}

export interface Watch {
  /** Notes who is in the family now. */
  look(): void;
  /** In a sandbox a process knows itself by another id, so it is recognised by when it started. */
  has(mark: ProcessMark): boolean;
  end(): void;
}

/** The gate runner is no part of the family: its results are still wanted when the agent has gone. */
export function watchFamily(home: string, root: string, pid: number): Watch {
  const file = writableStatePath(home, FOLDER, `${pid}.json`);
  const leader = markOf(pid);
  const runner = (): number | undefined => readJob(root)?.runner.pid;
  let marks: ProcessMark[] = [];
  function look(): void {
    const living = [leader, ...marks].filter(isAlive).map((mark) => mark.pid);
    const now = descendantsOf(living, runner()).filter((mark) => mark.pid !== pid);
    const isSame = JSON.stringify(now) === JSON.stringify(marks);
    marks = now;
    if (!isSame || !fs.existsSync(file))
      writeJson(file, { root, uptime: os.uptime(), marks: [leader, ...marks] } satisfies Family);
  }
  look();
  return {
    look,
    has: ({ started }) => started !== undefined && marks.some((mark) => mark.started === started),
    end() {
      endAll([leader, ...marks], runner());
      fs.rmSync(file, { force: true });
    },
  };
}

/** Ends the agents that an earlier supervisor left behind, and returns how many it had. */
export function endOrphans(home: string): number {
  const folder = statePath(home, FOLDER);
  const names = fs.existsSync(folder) ? fs.readdirSync(folder) : [];
  for (const name of names) {
    const family = readState<Family>(statePath(home, FOLDER, name));
    if (family && os.uptime() >= family.uptime) endAll(family.marks, readJob(family.root)?.runner.pid);
    fs.rmSync(statePath(home, FOLDER, name), { force: true });
  }
  return names.length;
}

export const endOwnChildren = (): void => endAll(childrenOf(process.pid).map(markOf));
