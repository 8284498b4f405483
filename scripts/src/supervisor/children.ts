// The processes under an agent. Hosts give each shell a process group of its own, so ending one group is not enough.
// They are noted on disk, so that the next supervisor can end those of one that was killed.
import fs from 'node:fs';
import { readJob } from '../gates/job';
import { readState, statePath, writableStatePath } from '../system/layout';
import { endFamily, listChildren, listFamily, markProcess, type ProcessMark } from '../system/platform';
import { writeJson } from '../system/text';

const FOLDER = 'agents';

interface Family {
  root: string;
  marks: ProcessMark[];
}

export interface Watch {
  /** Notes who is in the family now. */
  look(): void;
  /** In a sandbox a process knows itself by another id, so it is recognised by when it started. */
  has(mark: ProcessMark): boolean;
  end(): void;
}

/** The gate runner is no part of the family: its results are still wanted when the agent has gone. */
const findRunner = (root: string): number | undefined => readJob(root)?.runner.pid;

export function watchFamily(home: string, root: string, pid: number): Watch {
  const file = writableStatePath(home, FOLDER, `${pid}.json`);
  let marks = [markProcess(pid)];
  function save(): void {
    try {
      writeJson(file, { root, marks } satisfies Family);
    } catch {
      // On a full disk this supervisor can still end them, from memory.
    }
  }
  save();
  return {
    look() {
      const before = marks.map((mark) => mark.pid).join();
      marks = listFamily(marks, findRunner(root));
      if (before !== marks.map((mark) => mark.pid).join() || !fs.existsSync(file)) save();
    },
    has: ({ started }) => started !== undefined && marks.some((mark) => mark.started === started),
    end() {
      endFamily(marks, findRunner(root));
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
    if (family) endFamily(family.marks, findRunner(family.root));
    fs.rmSync(statePath(home, FOLDER, name), { force: true });
  }
  return names.length;
}

export const endOwnChildren = (): void => endFamily(listChildren());
