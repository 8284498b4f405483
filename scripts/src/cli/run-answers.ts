// What `elves run` prints at its end: for one run, for several, and for a plan that awaits approval.

import type { Usage } from '../hosts/headless';
import { describePlan } from '../plan/describe';
import { readPlan } from '../plan/read';
import { scoreReadiness } from '../plan/readiness';
import { describeQueue, type Queued } from '../supervisor/queue';
import { describeUsage, spent } from '../supervisor/spend';
import type { Supervised } from '../supervisor/supervise';
import { addUsage, NO_USAGE } from '../supervisor/transcript';
import { EXIT } from '../system/errors';
import { repoPath } from '../system/layout';
import { printable, shellWord } from '../system/strings';
import type { Outcome } from './command';
import { lines } from './in-run';

const CARRY_ON = 'Next, to carry on: the same elves run command';
const TIDY = 'When you have done with it: git worktree remove';

const spendLine = (spend: Usage): string => describeUsage(spend) && `Spent: ${describeUsage(spend)}.`;

export function answerForRun({ home, session, summary, warning, code, why }: Supervised, isApart: boolean): Outcome {
  const { state, branch, pr_number, pr_url, outcome } = session;
  const spend = spent(session);
  const isFinished = state === 'finished';
  const text = lines(
    why,
    summary,
    warning,
    spendLine(spend),
    `The work is on ${branch}${pr_url ? `: ${pr_url}` : '.'}`,
    isApart && isFinished && `It has a checkout of its own. ${TIDY} ${shellWord(home)}`,
    isFinished ? `Next: ${isApart ? `cd ${shellWord(home)} && ` : ''}elves report` : CARRY_ON,
  );
  const batches = session.batches.map(({ id, name, status }) => ({ id, name, status }));
  const data = { state, branch, pr_number, ready: outcome?.ready ?? null, why, summary, warning, batches, spend };
  return { text, code, data: { ...data, worktree: isApart ? home : undefined } };
}

export function answerForQueue(queue: Queued[]): Outcome {
  const spend = queue.reduce((all, { ran }) => (ran ? addUsage(all, spent(ran.session)) : all), NO_USAGE);
  const isOver = queue.every(({ ran }) => ran?.session.state === 'finished');
  const text = lines(
    describeQueue(queue),
    spendLine(spend),
    isOver ? `Next: elves report, in each checkout. ${TIDY} FOLDER` : CARRY_ON,
  );
  const runs = queue.map(({ plan, code, summary, ran }) => ({
    ...(ran ? answerForRun(ran, true).data : { state: 'unstarted' }),
    plan,
    ok: code === EXIT.yes,
    summary,
  }));
  return { text, code: runs.every(({ ok }) => ok) ? EXIT.yes : EXIT.no, data: { runs, spend } };
}

export async function describeDraft(home: string, file: string): Promise<{ text: string; data: object }> {
  const plan = await readPlan(file);
  const readiness = scoreReadiness(home, plan);
  const text = lines(printable(describePlan(plan, readiness)), `An agent wrote this plan, in ${repoPath(home, file)}.`);
  return { text, data: { ...plan, readiness } };
}

export async function answerForDraft(home: string, file: string): Promise<Outcome> {
  const { text, data } = await describeDraft(home, file);
  const next = `Next: read it and edit it. To approve it and run it: elves run ${shellWord(repoPath(process.cwd(), file))}`;
  return { text: lines(text, next), data: { state: 'planned', plan_path: repoPath(home, file), plan: data } };
}
