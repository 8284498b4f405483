// The end of the run. Once the session says "finishing", every later part can be done again.

import fs from 'node:fs';
import type { Session } from '../../schemas/session';
import { nowIso } from '../../system/clock';
import { refusal } from '../../system/errors';
import { requireRoot, slowGit } from '../../system/git';
import { statePath } from '../../system/layout';
import type { Missing } from '../../system/missing';
import { redact } from '../../system/redact';
import { checkedOutBranch } from '../../system/worktree';
import { forgetSetUpFiles } from '../batch/lanes/dependencies';
import { leaveLanes } from '../batch/lanes/leave';
import { DENIALS_FILE } from '../documents/sync';
import { inspectDelivery } from '../outcome/delivery';
import { shortSummaryOf } from '../outcome/summary';
import { notifyPerson } from '../publish/notify';
import { isPushed, type Published, publish } from '../publish/push';
import { areRecordsPushed } from '../publish/records';
import { describeSince } from '../report/since';
import { archiveReport } from '../report/write';
import { missingBatches } from '../requirements/missing';
import { caveatsOf } from '../requirements/pull-request-missing';
import { lastReading } from '../requirements/pull-request-reading';
import { archiveSession, findLastFinishedRun } from '../session/archive';
import { titleOf } from '../session/batches';
import { addEvent } from '../session/events';
import { notInLane } from '../session/lane-place';
import { removeHiddenFiles } from '../session/own-files';
import { enterPhase, timeForWork } from '../session/pacing';
import {
  exclusively,
  homeOf,
  inspectSession,
  LAST_GOOD,
  openRun,
  type Run,
  runOf,
  updateSession,
} from '../session/store';
import type { WaitOptions } from '../steps/await-gates';
import { leaveToSupervisor } from '../steps/role';
import { closeBranch, closeRecords } from './closing';
import { forgetAgents } from './persons-work';
import { closingProgress, proveTip } from './ready';
import { commitUnfinished } from './unfinished';

export interface FinishOptions extends WaitOptions {
  /** Why the run ends although the branch is not ready and time remains. */
  notReady?: string;
  printsSummary?: boolean;
}

export interface Finished extends Published {
  session: Session;
  archive: string;
  /** The path of the morning report. */
  report: string;
  summary: string;
}

/** Something that the person said since the last batch began or ended. */
function wasToldToEnd({ notes, batches }: Session): boolean {
  const lastWork =
    batches
      .map((batch) => batch.completed_at ?? batch.started_at ?? '')
      .sort()
      .at(-1) ?? '';
  return notes.some(({ kind, at }) => kind === 'instruction' && at >= lastWork);
}

function obstaclesToEnding(session: Session, now: number): Missing[] {
  if (session.run_mode === 'finite') return timeForWork(session, now) <= 0 ? [] : missingBatches(session, now);
  const fix = 'go on with `elves next`; once the person says to end it: elves note instruction "THEIR WORDS"';
  return wasToldToEnd(session)
    ? []
    : [{ id: 'instruction', message: 'an open-ended run ends only when the person says so', fix }];
}

async function decideOutcome(run: Run, { notReady, ...options }: FinishOptions): Promise<void> {
  const now = Date.now();
  const obstacles = obstaclesToEnding(run.session, now);
  if (obstacles.length > 0) throw refusal('The run is not over', obstacles);
  await leaveLanes(run);
  const mayEndUnready =
    Boolean(notReady) || timeForWork(run.session, now) <= 0 || run.session.run_mode === 'open-ended';
  const missing = await proveTip(run, options);
  const way: Missing = {
    id: 'outcome',
    message: 'time remains in which to fix this',
    fix: 'if it cannot be fixed: elves finish --not-ready "REASON"',
  };
  if (missing.length > 0 && !mayEndUnready) throw refusal('The branch is not ready', [...missing, way]);
  if (missing.length > 0) await commitUnfinished(run);
  await updateSession(run, (session) => {
    const open = session.batches.filter(({ status }) => status === 'in_progress');
    for (const batch of open) {
      enterPhase(batch, 'ended');
      Object.assign(batch, {
        status: 'blocked',
        unfinished: true,
        reason: 'the run ended first; what was done of it is kept, unproved',
      });
    }
    const reasons = [
      ...open.map((batch) => `${titleOf(batch)} is unfinished`),
      ...missing
        .filter(({ id }) => id !== 'batch')
        .map(({ id, message }) => (id === 'commit' ? 'work was unfinished at the end' : message)),
    ];
    session.outcome = {
      ready: missing.length === 0,
      reasons: [...reasons, ...(missing.length > 0 && notReady ? [notReady] : [])].map((reason) => redact(reason)),
    };
    for (const text of caveatsOf(lastReading(run))) addEvent(session, 'unheard', text);
    Object.assign(session, { state: 'finishing', ended_at: nowIso() });
  });
}

/** Nobody is left to resolve a conflict, so the person is told of it instead. */
async function lastPush(run: Run): Promise<Published> {
  const published = await publish(run, closingProgress(run));
  if (published.push !== 'conflict') return published;
  await slowGit(run.root, ['merge', '--abort']);
  return { push: 'failed', message: `Not pushed. ${published.message} Merge them, and push.` };
}

const closingSummary = (root: string, session: Session): string =>
  [shortSummaryOf(session, inspectDelivery(root, session)), describeSince(root, session)].filter(Boolean).join('\n');

const finished = (root: string, session: Session, published: Published): Finished => ({
  ...published,
  session: { ...session, state: 'finished' },
  archive: statePath(root, 'runs', session.session_id),
  report: archiveReport(root, session),
  summary: closingSummary(root, session),
});

export async function finishRun(cwd: string, options: FinishOptions): Promise<Finished> {
  leaveToSupervisor('the end of the run');
  const root = requireRoot(cwd);
  if (homeOf(root) !== root) throw notInLane(homeOf(root), 'elves finish');
  const earlier = inspectSession(homeOf(root)) ? undefined : findLastFinishedRun(root);
  if (earlier && earlier.branch === checkedOutBranch(root)) {
    const run = await runOf(root, { ...earlier, state: 'finishing' });
    const published =
      isPushed(run) && areRecordsPushed(run) ? { push: 'none' as const, message: '' } : await lastPush(run);
    return finished(root, earlier, published);
  }
  const run = await openRun(root);
  return exclusively(run, async () => {
    if (run.session.state !== 'finishing') await decideOutcome(run, options);
    const objection = await closeBranch(run);
    const pushed = await lastPush(run);
    if (pushed.push === 'merged')
      run.session.outcome = {
        ready: false,
        reasons: [
          ...(run.session.outcome?.reasons ?? []),
          'commits that others pushed were merged after the last gate',
        ],
      };
    const unsent = await closeRecords(run, pushed.push !== 'failed');
    const published = {
      ...pushed,
      message: [...new Set([objection, pushed.message, unsent])].filter(Boolean).join('\n'),
    };
    await notifyPerson(
      run,
      `Elves finished: ${run.session.title}`,
      [closingSummary(root, run.session), published.message].filter(Boolean).join('\n'),
      options.printsSummary,
    );
    archiveSession(root, run.session);
    if (run.session.bookkeeping === 'ref') removeHiddenFiles(root, run.session);
    forgetSetUpFiles(root);
    forgetAgents(root);
    for (const name of [DENIALS_FILE, LAST_GOOD]) fs.rmSync(statePath(root, name), { force: true });
    return finished(root, run.session, published);
  });
}
