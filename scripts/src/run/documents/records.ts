// Where a run meets the project's records. The readers are heavy, so each loads only for a project that keeps its kind.
import fs from 'node:fs';
import path from 'node:path';
import { keepsAdrs } from '../../records/adr/find';
import { findTracker } from '../../records/features/find';
import { recordsFolder } from '../../records/files';
import { keepsGaps } from '../../records/gaps/find';
import type { Batch } from '../../schemas/batch';
import type { RecordDuty } from '../../schemas/scope';
import { ElvesError } from '../../system/errors';
import { repoPath } from '../../system/layout';
import { headingsOf } from '../../system/markdown/sections';
import { redact } from '../../system/redact';
import { count, markdownCode, markdownText, shorten } from '../../system/strings';
import { readTextFile, readTextIfPresent, writeTextFile } from '../../system/text';
import { leftoversOf } from '../outcome/leftovers';
import { batchNamed, isDone } from '../session/batches';
import { addEvent } from '../session/events';
import { type Run, updateSession } from '../session/store';
import { bullets } from '../session/templates';

const LEARNINGS = 'Learnings from Earlier Runs';
const DECISIONS_SHOWN = 60;

const TROUBLES: Record<RecordDuty, string> = {
  prd: "The PRD's status was not updated",
  plan: 'The plan did not get its closing notes',
  'execution-report': 'The execution report was not written',
  tracker: 'The feature tracker was not updated',
  'read-learnings': 'Earlier learnings were not read',
  'save-learnings': 'The learnings were not saved',
  gaps: 'The known gaps were not filed',
  'gap-issues': 'The known gaps were not filed as issues',
};

/** A record that cannot be kept up never holds the night back: it is left alone, and the person is told once. */
export async function attempt<T>(run: Run, duty: RecordDuty, work: () => Promise<T>): Promise<T | undefined> {
  try {
    return await work();
  } catch (error) {
    if (!(error instanceof ElvesError)) throw error;
    await updateSession(run, (session) => {
      if (session.failed_records.includes(duty)) return;
      session.failed_records.push(duty);
      addEvent(session, 'records', `${TROUBLES[duty]}: ${error.message}`);
    });
    return undefined;
  }
}

/** The lines in which a batch may name its features. The first release stored none of its own, so they are read again. */
async function readFeatureWords({ home, session }: Run): Promise<(batch: Batch) => string[]> {
  const isStored = session.batches.every(({ scope, plan_position: position }) => scope.feature_lines || !position);
  const [file, options] = [path.join(home, session.plan_path), { headings: session.plan_headings }];
  const plan = isStored
    ? undefined
    : await (await import('../../plan/read')).readPlan(file, options).catch(() => undefined);
  return ({ name, scope, plan_position: position }) => [
    ...[name, ...scope.tasks, ...scope.criteria],
    ...(scope.feature_lines ?? plan?.batches[(position ?? 0) - 1]?.feature_lines ?? []),
  ];
}

const deferredIn = ({ scope }: Batch): string[] =>
  scope.carried.flatMap(({ kind, text }) => (kind === 'deferred' ? text : []));

/** Marks the features of batches newly complete, and puts back those of batches that were rolled back. */
export async function syncFeatures(run: Run): Promise<void> {
  const { batches } = run.session;
  const due = batches.filter(
    ({ proof, status, features_before: before }) =>
      (status === 'complete' && proof !== null) !== (before !== undefined),
  );
  const file = due.length > 0 && findTracker(run.home, run.session.project);
  if (!file) return;
  const [{ syncTracker }, { markDone, restoreStatuses }] = await Promise.all([
    import('../../records/features'),
    import('../../records/features/progress'),
  ]);
  const wordsOf = await readFeatureWords(run);
  const left = batches.map((batch) => (isDone(batch) ? deferredIn(batch) : wordsOf(batch)));
  const marked = new Map<number, Batch['features_before']>();
  const synced = await attempt(run, 'tracker', async () =>
    syncTracker(run.home, file, (tracker) => {
      for (const { features_before: before } of due.toReversed()) restoreStatuses(tracker, before ?? {});
      for (const batch of due)
        if (!batch.features_before) marked.set(batch.id, markDone(tracker, wordsOf(batch), left));
      return due.some((batch) => Object.keys(batch.features_before ?? marked.get(batch.id) ?? {}).length > 0);
    }),
  );
  if (!synced) return;
  await updateSession(run, (session) => {
    for (const { id } of due) batchNamed(session, id).features_before = marked.get(id);
  });
}

/** The review brief's section on the decisions in force. */
export async function decisionsSection({ root, session }: Run): Promise<string[]> {
  // A project in a subfolder is bound by the repository's decisions as well as its own.
  const folders = [...new Set(['.', session.project])].filter((folder) => keepsAdrs(path.join(root, folder)));
  if (folders.length === 0) return [];
  const { isInForce, listAdrs } = await import('../../records/adr/list');
  const binding = folders.flatMap((folder) =>
    listAdrs(path.join(root, folder))
      .adrs.filter(isInForce)
      .map((adr) => ({ ...adr, file: path.posix.join(folder, adr.file) })),
  );
  if (binding.length === 0) return [];
  const lines = binding
    .slice(-DECISIONS_SHOWN)
    .map(({ title, file }) => `${markdownText(shorten(title, 160))}: ${markdownCode(file)}`);
  const more =
    binding.length > lines.length ? [`And ${binding.length - lines.length} older ones: \`elves adr list\``] : [];
  const rule =
    'Read those that touch the change. A breach of one is a blocking finding that names the record, unless the plan replaces that decision.';
  return [`## Accepted decisions\n\n${rule}\n\n${bullets([...lines, ...more])}`];
}

function findLearnings(root: string, { session, settings }: Run): string {
  const file = settings.records.learnings_file;
  const folder = recordsFolder(root, session.project, (one) => fs.existsSync(path.resolve(one, file)));
  return repoPath(root, path.resolve(folder, file));
}

/** Ends the survival guide with what earlier runs learnt. */
export async function addLearningsToGuide(run: Run): Promise<void> {
  const file = findLearnings(run.home, run);
  const guidePath = path.join(run.home, run.session.survival_guide_path);
  const guide = readTextFile(guidePath);
  if (headingsOf(guide.text.replace(/\r\n?/g, '\n')).some(({ title }) => title === LEARNINGS)) return;
  await attempt(run, 'read-learnings', async () => {
    if (readTextIfPresent(path.resolve(run.home, file)) === undefined) return;
    const { shown, more } = (await import('../../records/learnings')).latestLearnings(run.home, file);
    const rest = more > 0 ? `\n\n${markdownCode(file)} holds ${count(more, 'older one')}.` : '';
    const section = `\n## ${LEARNINGS}\n\n${bullets(shown.map((line) => markdownText(redact(line))))}${rest}\n`;
    if (shown.length > 0)
      writeTextFile(guidePath, { ...guide, text: guide.text + section.replaceAll('\n', guide.eol) });
  });
}

async function keepLearnings(run: Run): Promise<string[]> {
  const learnings = run.session.notes.flatMap(({ kind, text }) => (kind === 'learning' ? text : []));
  if (learnings.length === 0) return [];
  const file = findLearnings(run.root, run);
  (await import('../../records/learnings')).saveLearnings(run.root, file, learnings);
  return [file];
}

async function fileGaps({ root, session }: Run): Promise<string[]> {
  const leftovers = leftoversOf(session);
  const folder = recordsFolder(root, session.project, keepsGaps);
  if (leftovers.length === 0 || !keepsGaps(folder)) return [];
  const { addGaps, currentGapsFile } = await import('../../records/gaps');
  const file = currentGapsFile(folder);
  await addGaps(folder, file, leftovers);
  return [repoPath(root, path.join(folder, file))];
}

async function fileGapIssues({ root, session, settings }: Run): Promise<void> {
  const leftovers = settings.records.gap_issues && !session.local ? leftoversOf(session) : [];
  if (leftovers.length === 0) return;
  const [{ locateRepository }, { connect }, { fileIssues }] = await Promise.all([
    import('../../github/locate'),
    import('../../github/client'),
    import('../../github/issues'),
  ]);
  const repository = await locateRepository(root);
  if (!repository) return;
  const issues = leftovers.map(({ kind, title, reason, source, plan, next }) => ({
    key: `${session.plan_path} ${kind} ${title}`,
    title,
    body: `${reason}\n\n${bullets([`Source: ${source}`, `Plan: ${plan}`, `Suggested next step: ${next}`])}`,
  }));
  await fileIssues(await connect(root, repository), issues);
}

/** Writes down what the run leaves to later ones, and returns the files to commit. Done again, it adds nothing. */
export async function handOver(run: Run): Promise<string[]> {
  const learnings = await attempt(run, 'save-learnings', () => keepLearnings(run));
  const gaps = await attempt(run, 'gaps', () => fileGaps(run));
  await attempt(run, 'gap-issues', () => fileGapIssues(run));
  return [...(learnings ?? []), ...(gaps ?? [])];
}
