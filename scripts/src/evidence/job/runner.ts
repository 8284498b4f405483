// The detached runner's work.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { SECOND } from '../../system/clock';
import { withLock } from '../../system/lock';
import { killGroup, markProcess } from '../../system/platform';
import { measure } from '../measure';
import { COPY_PREFIX, evidencePath, type Progress, readJob, removeCopy, save } from './job';

export async function runJob(root: string, id: string): Promise<void> {
  // The caller holds the lock until it has written the job.
  const job = await withLock(evidencePath(root, 'lock'), () => readJob(root));
  if (job?.id !== id) return;
  const progress: Progress = { job: id, runs: 0 };
  const leaveIfReplaced = (): void => {
    if (readJob(root)?.id !== id) process.exit(1);
  };
  const report = (news: Partial<Progress>): void => {
    leaveIfReplaced();
    save(root, 'progress', Object.assign(progress, news));
  };
  setInterval(leaveIfReplaced, SECOND).unref();
  process.on('exit', () => {
    if (!progress.result && progress.group) killGroup(progress.group.pid);
    removeCopy(progress.folder);
  });
  const logs = evidencePath(root, 'logs');
  fs.rmSync(logs, { recursive: true, force: true });
  const result = await measure(root, job.order, {
    logs,
    deadline: job.deadline,
    isFresh: job.isFresh,
    onStart: (pid, runs, endsAt) =>
      report({ group: markProcess(pid), runs, endsAt: Number.isFinite(endsAt) ? endsAt : undefined }),
    makeFolder() {
      const folder = fs.mkdtempSync(path.join(os.tmpdir(), COPY_PREFIX));
      report({ folder });
      return folder;
    },
  });
  removeCopy(progress.folder);
  report({ result });
}
