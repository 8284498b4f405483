// The last commit of the branch and the last record of the run. A killed `finish` does each part again.

import fs from 'node:fs';
import path from 'node:path';
import { findIgnored, git, readBlobs } from '../../system/git';
import { SESSION_FILE } from '../../system/layout';
import { closePlan } from '../documents/plan-closing';
import { archivePrompts, markPrdPhase } from '../documents/plan-upkeep';
import { handOver } from '../documents/records';
import { correctTicks } from '../documents/sync';
import { summaryOf } from '../outcome/summary';
import { commitFiles, hookObjection, messageFor } from '../publish/commit-files';
import { commitBookkeeping, listBookkeepingFiles } from '../publish/push';
import { recordRun } from '../publish/records';
import { describeUnsent, pushRecords } from '../publish/records-remote';
import { archivePath, archiveSession } from '../session/archive';
import { isDone } from '../session/batches';
import { runFiles } from '../session/bookkeeping';
import { PRETTIER_IGNORE, unignoreRunFiles } from '../session/formatters';
import { type Run, updateSession } from '../session/store';
import { closingProgress } from './ready';

/** The session's file is the first to go, so while it is there the others are too. */
const hasFiles = ({ root }: Run): boolean => fs.existsSync(path.join(root, SESSION_FILE));

async function writeLastDocuments(run: Run, plan: string[]): Promise<void> {
  const { root, session } = run;
  await correctTicks(run);
  const isWhole = session.outcome?.ready && session.batches.every(isDone);
  const prd = isWhole ? await markPrdPhase(run, 'complete') : [];
  const records = [...prd, ...(await archivePrompts(run)), ...(await handOver(run)), ...(await closePlan(run))];
  const subject = { progress: closingProgress(run), summary: 'Record how the run ended' };
  await hookObjection(commitBookkeeping(run, { ...subject, body: summaryOf(run.session) }, records));
  const copies = [
    ['survival-guide.md', session.survival_guide_path],
    ['execution-log.md', session.execution_log_path],
    ...plan.map((file) => [`plan/${file}`, file]),
  ];
  for (const [name = '', file = ''] of copies)
    if (fs.existsSync(path.join(root, file)))
      fs.copyFileSync(path.join(root, file), archivePath(root, session.session_id, name));
  archiveSession(root, run.session);
}

/** A rule such as `!*.md` in .gitignore outranks ours, and then `git add -A` commits the run's files after all. */
function untrackStrays({ root, session }: Run): string[] {
  const files = runFiles(session);
  const atStart = readBlobs(
    root,
    files.map((file) => `${session.base_commit}:${file}`),
  );
  const strays = files.filter((_file, i) => !atStart[i]);
  git(root, ['update-index', '--force-remove', '--', ...strays]);
  return strays;
}

/** Leaves the branch as the person will merge it. Returns a commit hook's objection. */
export async function closeBranch(run: Run): Promise<string | undefined> {
  const { root, session, settings } = run;
  const isOnBranch = session.bookkeeping === 'branch';
  // An ignored plan has no other copy.
  const ignored = findIgnored(root, session.plan_files);
  const plan = settings.cleanup.keep_plan ? [] : session.plan_files.filter((file) => !ignored.includes(file));
  if (hasFiles(run)) await writeLastDocuments(run, plan);
  const removed = [...(isOnBranch ? runFiles(session) : []), ...plan];
  for (const file of removed) fs.rmSync(path.join(root, file), { force: true });
  if (isOnBranch) unignoreRunFiles(root);
  if (session.no_commit) return undefined;
  const kept = listBookkeepingFiles(run).filter((file) => !isOnBranch || file === PRETTIER_IGNORE);
  const summary = isOnBranch ? "Remove the run's files" : 'Record what the run did';
  const message = messageFor(run, { progress: closingProgress(run), summary, type: 'chore' });
  const strays = isOnBranch ? [] : untrackStrays(run);
  const objection = await hookObjection(commitFiles(run, [...removed, ...kept], message, strays));
  const tip = git(root, ['rev-parse', 'HEAD']);
  if (!isOnBranch) await updateSession(run, (fresh) => Object.assign(fresh, { closing_commit: tip }));
  return objection;
}

/** Records the run as finished, for every clone. Returns what the person should know if that was not pushed. */
export async function closeRecords(run: Run, isBranchPushed: boolean): Promise<string> {
  const { session } = run;
  if (session.bookkeeping === 'branch' || !hasFiles(run)) return '';
  run.session = { ...session, revision: session.revision + 1 };
  const ended: Run = { ...run, session: { ...run.session, state: 'finished' } };
  recordRun(ended, 'Finish the run');
  return isBranchPushed ? describeUnsent(await pushRecords(ended)) : '';
}
