// Makes a session of ours from a hand-written one. Every key is kept: one whose name we use moves under `earlier`.

import fs from 'node:fs';
import path from 'node:path';
import { readPlan } from '../../plan/read';
import type { Plan } from '../../plan/types';
import type { Session } from '../../schemas/session';
import { nowIso } from '../../system/clock';
import { hashCommitContent } from '../../system/content';
import { isRecord } from '../../system/data';
import { badInput, messageOf } from '../../system/errors';
import { findDefaultBranch, git, pushRemote } from '../../system/git';
import { isInside, repoPath, SESSION_FILE } from '../../system/layout';
import { redact } from '../../system/redact';
import { slug } from '../../system/strings';
import { findFile, readTextIfPresent } from '../../system/text';
import { checkedOutBranch } from '../../system/worktree';
import { LIVE_SECTIONS } from '../documents/guide';
import { branchExists, chooseBranch, isDefaultBranch } from '../publish/branch';
import { loadGates } from '../requirements/gate-scope';
import { provedPointOf } from '../requirements/weakenings';
import { bookkeepingOf, hasObject, runFiles } from '../session/bookkeeping';
import { addEvent } from '../session/events';
import { guideSection } from '../session/guide-settings';
import { type HandWrittenBatch, handWrittenBatches, handWrittenPullRequest, textAt } from '../session/hand-written';
import { type PlannedBatch, readPlannedBatches, readWholePlan } from '../session/plan-batches';
import { completeSession } from '../session/session-file';
import { loadSettings } from '../session/settings';
import { inferCommitStyle } from '../work/commit-message';
import { newSessionId, readStartingPoint, type TimeOptions, timesOf } from './new-session';
import { setAside } from './prepare';

type Data = Record<string, unknown>;

/** `ours` over `theirs`, with each value that this would lose kept under `earlier`. */
function overlay<T extends object>(theirs: Data, ours: T, converted: string[] = []): T {
  const isLost = ([key, value]: [string, unknown]): boolean =>
    key === 'earlier' ||
    (key in ours &&
      !converted.includes(key) &&
      value !== null &&
      JSON.stringify(value) !== JSON.stringify((ours as Data)[key]));
  const lost = Object.entries(theirs).filter(isLost);
  return { ...theirs, ...ours, ...(lost.length > 0 && { earlier: Object.fromEntries(lost) }) };
}

/** The file is the agent's writing, so a path in it is believed only inside the repository. */
function pathAt(root: string, data: Data, ...keys: string[]): string | undefined {
  const file = textAt(data, ...keys)?.replaceAll('\\', '/');
  const isOwn = file && isInside(root, path.resolve(root, file)) && !/^\.git(\/|$)/.test(repoPath(root, file));
  return isOwn ? (findFile(root, repoPath(root, file)) ?? repoPath(root, file)) : undefined;
}

function matchInPlan(batch: HandWrittenBatch, planned: PlannedBatch[]): PlannedBatch | undefined {
  const numberOf = (label: string): string => label.replace(/^\D+/, '').toLowerCase() || label;
  return (
    planned.find(({ name }) => slug(name) === slug(batch.name)) ??
    planned.find(({ label }) => numberOf(label) === numberOf(batch.label))
  );
}

/** A batch that was under way starts again, since nothing is known of where it began; its work stays. */
function mergeBatches(theirs: HandWrittenBatch[], planned: PlannedBatch[]): object[] {
  const free = [...planned];
  const known = theirs.map((batch) => {
    const match = matchInPlan(batch, free);
    if (match) free.splice(free.indexOf(match), 1);
    const { label, name, original } = batch;
    const status = batch.status === 'in_progress' ? 'pending' : batch.status;
    const facts = Object.fromEntries(
      ['commit', 'rollback_tag', 'started_at', 'completed_at', 'reason'].map((key) => [key, textAt(original, key)]),
    );
    const reason =
      facts.reason ??
      (status === 'blocked' || status === 'skipped' ? `the earlier session says "${original.status}"` : undefined);
    return {
      ...match,
      ...facts,
      label,
      name: name.startsWith('Batch ') ? (match?.name ?? name) : name,
      status,
      reason,
      ticked: status === 'complete',
    };
  });
  const all = [...known, ...free];
  const idAt = (position: number): number => all.findIndex((batch) => batch.plan_position === position) + 1;
  return all.map((batch, i) => ({
    ...batch,
    id: i + 1,
    depends_on: batch.depends_stated ? batch.depends_on?.map(idAt) : i > 0 ? [i] : [],
  }));
}

function keptComments({ review_comments: comments }: Data): object[] {
  return (Array.isArray(comments) ? comments : []).map((entry: unknown, i) => {
    const comment = isRecord(entry) ? entry : { summary: String(entry) };
    const texts = ['type', 'source', 'summary', 'disposition', 'fix_commit', 'reason'].flatMap((key) =>
      key in comment ? [[key, textAt(comment, key)]] : [],
    );
    const numbers = ['batch', 'cycle'].flatMap((key) =>
      key in comment ? [[key, Number.isInteger(comment[key]) ? comment[key] : undefined]] : [],
    );
    return overlay(comment, {
      id: typeof comment.id === 'number' ? comment.id : String(comment.id ?? i + 1),
      ...Object.fromEntries([...texts, ...numbers]),
    });
  });
}

/** The guide's live sections are about to be rewritten, and git may never have held them. */
function liveSectionsOf(guide: string): Data {
  const sections = LIVE_SECTIONS.map((title) => [title, redact(guideSection(guide, title))]).filter(([, text]) => text);
  return sections.length > 0 ? { earlier_guide: Object.fromEntries(sections) } : {};
}

async function planOf(root: string, file: string | undefined, batches: HandWrittenBatch[]): Promise<Plan | undefined> {
  try {
    return await readPlan(path.join(root, file ?? 'plan.md'));
  } catch (error) {
    if (batches.length > 0) return undefined;
    throw badInput(`${SESSION_FILE} lists no batches, and its plan cannot be read: ${messageOf(error)}`);
  }
}

export async function takeOver(root: string, data: Data, options: TimeOptions & { local?: boolean }): Promise<Session> {
  const theirs = handWrittenBatches(data);
  const planPath = pathAt(root, data, 'plan_path', 'plan') ?? 'plan.md';
  const plan = await planOf(root, planPath, theirs);
  const name = slug(path.parse(planPath).name) || 'plan';
  const guidePath =
    pathAt(root, data, 'survival_guide_path', 'survival_guide') ?? `docs/plans/${name}-survival-guide.md`;
  // Their log is the only record of what came before, so ours never takes its place.
  const logPath = ['', '-2']
    .map((suffix) => `docs/plans/${name}${suffix}-execution-log.md`)
    .find((file) => !fs.existsSync(path.join(root, file)));
  const files = {
    plan_files: (plan?.files ?? []).map((file) => repoPath(root, file)),
    survival_guide_path: guidePath,
    execution_log_path: logPath ?? `docs/plans/${newSessionId()}-execution-log.md`,
    set_aside: {},
  };
  const paths = { ...files, set_aside: setAside(root, [...files.plan_files, ...runFiles(files)]) };
  const loaded = await loadSettings(root, { guide: path.join(root, guidePath) });
  const remote = pushRemote(root);
  const where = { root, remote, defaultBranch: loaded.settings.default_branch ?? findDefaultBranch(root, remote) };
  const named = textAt(data, 'branch');
  const isOnDefault = isDefaultBranch(where, checkedOutBranch(root) ?? where.defaultBranch);
  const branch = chooseBranch(where, isOnDefault && named && !branchExists(where, named) ? named : undefined, name);
  const place = { branch, default_branch: where.defaultBranch };
  const guide = readTextIfPresent(path.join(root, guidePath)) ?? '';
  const control = guideSection(guide, 'Run Control');
  const openEnded = /open.?ended/i.test(
    textAt(data, 'run_mode', 'mode') ?? /run mode:\W*([\w-]+)/i.exec(control)?.[1] ?? '',
  );
  const head = git(root, ['rev-parse', 'HEAD']);
  const id = textAt(data, 'session_id', 'run_id');
  const session = completeSession({
    format: 2,
    session_id: id && /^\w[\w.-]*$/.test(id) && !/\.\.|\.(lock)?$/.test(id) ? id : newSessionId(),
    state: 'running',
    title: plan?.title ?? textAt(data, 'mission') ?? name,
    ...place,
    remote,
    local: Boolean(options.local) || !remote,
    bookkeeping: hasObject(root, `HEAD:${SESSION_FILE}`) ? 'branch' : loaded.settings.bookkeeping,
    commit_style: await inferCommitStyle(root, loaded.project),
    strict: loaded.settings.integrity.strict,
    started_at: nowIso(),
    ...timesOf({ ...options, openEnded }, loaded.settings.budget_hours),
    plan_path: planPath,
    ...paths,
    ...readStartingPoint(root, paths.plan_files),
    ...(plan && readWholePlan(root, place, plan)),
    pr_number: handWrittenPullRequest(data),
    pr_url: textAt(data, 'pr_url') ?? (isRecord(data.pull_request) ? textAt(data.pull_request, 'url') : undefined),
    base_commit: head,
    proved: provedPointOf({
      head,
      content: hashCommitContent(root, head, bookkeepingOf(root, paths)),
      gates: await loadGates({ ...loaded, root }),
      results: [],
    }),
    batches: mergeBatches(theirs, plan ? readPlannedBatches(root, place, plan) : []),
    review_comments: keptComments(data),
    ...liveSectionsOf(guide),
  });
  const optional = { plan_headings: undefined, base: undefined, start: undefined, contract: undefined };
  session.batches = session.batches.map((batch, i) => overlay(theirs[i]?.original ?? {}, { ...optional, ...batch }));
  addEvent(
    session,
    'takeover',
    `The run was taken over from a session written by hand${plan ? '' : `; its plan, ${planPath}, could not be read`}`,
  );
  const converted = ['batches', 'review_comments'].filter((key) => Array.isArray(data[key]));
  return completeSession(overlay(data, { ...optional, ...session }, converted));
}
