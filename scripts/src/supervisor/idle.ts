// When the files can change only by the person's hand. A lane is never the person's to work in.
import { markAgentGone, setAsidePersonsWork } from '../run/lifecycle/persons-work';
import type { Run } from '../run/session/store';
import { lastGoodSession } from '../run/session/store';
import { IDLE_FILE } from '../run/work/commit-owners';
import { writableStatePath } from '../system/layout';
import { writeJson } from '../system/text';

export async function noticePersonsWork(run: Run): Promise<void> {
  if (!run.lane) await setAsidePersonsWork(run);
}

/** For work that changes files. The last snapshot goes first, or after a kill the run's work would seem the person's. */
export async function whileWriting<T>({ lane, root }: Run, work: () => Promise<T>): Promise<T> {
  if (lane) return work();
  writeJson(writableStatePath(root, IDLE_FILE), {});
  try {
    return await work();
  } finally {
    try {
      if (lastGoodSession(root)) markAgentGone(root);
    } catch {
      // With no snapshot nothing is set aside, and the failure that matters is the work's own.
    }
  }
}
