// `elves revise`: reopens a finished run on its branch. Each part can be done again, so a killed call is given again.
import path from 'node:path';
import type { Gate } from '../../gates/types';
import type { Revision } from '../../schemas/revision';
import type { Session } from '../../schemas/session';
import { nowIso } from '../../system/clock';
import { hashCommitContent } from '../../system/content';
import { badInput, refusal } from '../../system/errors';
import { git, requireRoot } from '../../system/git';
import { redact } from '../../system/redact';
import { listSome } from '../../system/strings';
import { isMerging, readWorktreeStatus } from '../../system/worktree';
import { reopenBatch } from '../batch/start';
import { restoreRollbackRefs } from '../documents/rollback-refs';
import { beginBaseMerge, recordBase } from '../lifecycle/base';
import { restoreFinishedRun } from '../lifecycle/fetch-run';
import { timesOf } from '../lifecycle/new-session';
import { closingProgress } from '../lifecycle/ready';
import { resumeRun } from '../lifecycle/resume';
import type { Morning } from '../publish/pull-request/morning';
import { type Published, saveBookkeeping } from '../publish/push';
import { gatherFacts } from '../requirements/facts';
import { loadGates } from '../requirements/gate-scope';
import { missingPrerequisites } from '../requirements/missing';
import { forgetReading, usesPullRequest } from '../requirements/pull-request-reading';
import { provedPointOf } from '../requirements/weakenings';
import { currentBatch, startableBatches } from '../session/batches';
import { bookkeepingOf, diffProduct, fileStamp, recallContent } from '../session/bookkeeping';
import { addEvent } from '../session/events';
import { claimRun } from '../session/owner';
import { exclusively, homeOf, type Run, updateSession } from '../session/store';
import { leaveToPerson } from '../steps/role';
import { acceptPlan } from '../work/plan-accept';
import { revertDropped } from './drop';
import { findRunToRevise, requireRevisable } from './find';
import { applyRequest, type Request } from './request';

const MAX_REQUEST = 20_000;

export interface ReviseOptions extends Request {
  branch?: string;
  until?: string;
  /** Leave the pull request out of it. */
  local?: boolean;
}

export interface Revised extends Published {
  run: Run;
  revision: Revision;
  /** What was done besides, a sentence each. */
  news: string[];
}

const newRevision = (root: string, { ended_at: ended }: Session): Revision => ({
  at: nowIso(),
  from_commit: git(root, ['rev-parse', 'HEAD']),
  ended_at: ended ?? nowIso(),
  added: [],
  retried: [],
  dropped: [],
});

/** What came after a proved tip is the person's, so it is no batch's work and no weakening of the run's. */
function adoptPersonsWork(root: string, session: Session, gates: Gate[]): void {
  const bookkeeping = bookkeepingOf(root, { ...session, set_aside: {} });
  if (session.no_commit) return;
  const theirs = readWorktreeStatus(root).untracked.filter((file) => !bookkeeping[file]);
  session.set_aside = Object.fromEntries(theirs.map((file) => [file, fileStamp(path.join(root, file))]));
  if (!session.outcome?.ready) return;
  const commit = git(root, ['rev-parse', 'HEAD']);
  const content = hashCommitContent(root, commit, bookkeepingOf(root, session));
  const files = diffProduct(root, session, recallContent(root, session, session.proved), content);
  const counts = files.length > 0 ? undefined : session.proved;
  session.proved = provedPointOf({ head: commit, content, gates, results: [] }, counts);
  if (files.length > 0)
    addEvent(session, 'revise', `Changed outside the run, after it had ended: ${listSome(files, 8)}`);
}

function reopen(run: Run, session: Session, gates: Gate[], { until, local }: ReviseOptions): void {
  session.revisions.push(newRevision(run.root, session));
  adoptPersonsWork(run.root, session, gates);
  Object.assign(session, timesOf({ until }, run.settings.budget_hours), {
    state: 'running',
    outcome: null,
    ended_at: null,
    closing_commit: undefined,
    base: undefined,
    local: session.local || Boolean(local),
  });
  addEvent(session, 'resume', 'The run was reopened');
}

/** The batch that the person answered comes first, with its work back in the files, unless a merge must come before it. */
async function openAnsweredBatch(run: Run, { retried }: Revision): Promise<string | undefined> {
  const { session } = run;
  const batch = currentBatch(session) ?? startableBatches(session).find(({ id }) => retried.includes(id));
  const isFree = missingPrerequisites(await gatherFacts(run, { quick: true })).length === 0;
  return batch && isFree ? reopenBatch(run, batch) : undefined;
}

async function readFeedback(run: Run, { local }: ReviseOptions): Promise<Morning | undefined> {
  if (local || !usesPullRequest(run)) return undefined;
  return (await import('../publish/pull-request/morning')).readMorning(run);
}

export async function reviseRun(cwd: string, options: ReviseOptions): Promise<Revised> {
  leaveToPerson('revise the run');
  if ((options.text?.length ?? 0) > MAX_REQUEST)
    throw badInput(`A request is at most ${MAX_REQUEST} characters.`, 'Put the rest in a file, and name it.');
  timesOf(options, 1);
  const request = { ...options, text: options.text && redact(options.text.trim()) };
  const root = homeOf(requireRoot(cwd));
  const found = await findRunToRevise(root, options.branch);
  if (found.run.session.state === 'finishing')
    throw refusal('The run was not reopened', [
      { id: 'state', message: 'it has not quite ended', fix: 'elves finish' },
    ]);
  const morning = await readFeedback(found.run, options);
  const hasEnded = found.run.session.outcome !== null;
  if (hasEnded) requireRevisable(found.run, morning);
  // On a copy first, so that a request which is refused changes nothing.
  applyRequest(structuredClone(found.run.session), newRevision(root, found.run.session), request, morning);
  const run = !hasEnded
    ? (await resumeRun(root, options)).run
    : found.isInPlace
      ? found.run
      : await restoreFinishedRun(root, found.run.session);
  const news: string[] = await exclusively(run, async () => {
    if (hasEnded) forgetReading(run);
    const gates = await loadGates(run);
    await updateSession(run, (session) => {
      if (session.outcome) reopen(run, session, gates, options);
      if (session.revisions.length === 0) session.revisions.push(newRevision(root, session));
      applyRequest(session, session.revisions.at(-1) as Revision, request, morning);
    });
    claimRun(root, run.session.session_id);
    await restoreRollbackRefs(run);
    return isMerging(root) ? [] : revertDropped(run);
  });
  if (!isMerging(root) && (await gatherFacts(run, { quick: true })).planEdited) {
    const { added, dropped } = await acceptPlan(run);
    news.push(`The edit of the plan is taken in: ${added.length} added, ${dropped.length} dropped.`);
  }
  return exclusively(run, async () => {
    const progress = closingProgress(run);
    const published = await saveBookkeeping(run, { progress, summary: 'Reopen the run' });
    await recordBase(run);
    if (!currentBatch(run.session)?.restore && (await beginBaseMerge(run, progress)))
      news.push(`The branch conflicts with ${run.session.base?.name}, so a merge of it is begun.`);
    const revision = run.session.revisions.at(-1) as Revision;
    const restored = await openAnsweredBatch(run, revision);
    return { ...published, run, revision, news: restored ? [...news, restored] : news };
  });
}
