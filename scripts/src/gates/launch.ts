// Starts the detached runner, and decides when one is no longer worth waiting for.
import { spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import { outsideFailure } from '../system/errors';
import { diffPaths } from '../system/git';
import { markProcess } from '../system/platform';
import { redact } from '../system/redact';
import { skillPath } from '../system/skill';
import { endJob, isRunning, type Job, jobPath, saveJob } from './job';
import { withFolder } from './local';
import { isWrittenByGates, readMade } from './made';
import { isToolOutput } from './tool-output';

const MOST_RESTARTS = 2;
const RUNNER_LOG = 'runner.log';

export function launchJob(
  root: string,
  order: Pick<Job, 'gates' | 'bookkeeping' | 'content' | 'restarts' | 'isBaseline'>,
): Job {
  const id = randomBytes(4).toString('hex');
  // A runner that was killed leaves its gate's output here.
  fs.rmSync(jobPath(root, 'output'), { recursive: true, force: true });
  const log = fs.openSync(withFolder(jobPath(root, RUNNER_LOG)), 'w');
  const child = spawn(process.execPath, [skillPath('scripts/dist/gate-runner.cjs'), root, id], {
    cwd: root,
    detached: true,
    windowsHide: true,
    stdio: ['ignore', log, log],
  });
  child.on('error', () => {}).unref();
  fs.closeSync(log);
  if (!child.pid) throw outsideFailure('The gate runner could not start.', 'elves doctor');
  const runner = markProcess(child.pid);
  const job = { ...order, id, runner, groups: [], active: {}, done: [], ended: false };
  saveJob(root, job);
  return job;
}

/**
 * Whether the job is proving content that is gone. The gate itself may be what changed it: so a tool's usual output
 * does not count, and after a few restarts the gate is left to finish and to name the files. A baseline always
 * finishes, since it has the tree to put back.
 */
const isOvertaken = (root: string, job: Job, content: string): boolean =>
  !job.isBaseline &&
  job.restarts < MOST_RESTARTS &&
  !diffPaths(root, job.content, content).every((file) => isToolOutput(file) || isWrittenByGates(readMade(root), file));

/** Ends a job whose runner has died or whose content is gone, and says whether it did. */
export function giveUpIfLost(root: string, job: Job, content: string): boolean {
  const running = isRunning(job);
  if (job.ended || (running && !isOvertaken(root, job, content))) return false;
  endJob(root, job);
  if (running || job.restarts < MOST_RESTARTS) return true;
  const log = jobPath(root, RUNNER_LOG);
  const said = fs.existsSync(log) ? redact(fs.readFileSync(log, 'utf8')).trim().slice(-1000) : '';
  throw outsideFailure(
    `The gate runner keeps ending before its work is done.${said && `\n${said}`}`,
    'If this host ends background processes, give the call time to finish: elves gates run --wait 3600',
  );
}
