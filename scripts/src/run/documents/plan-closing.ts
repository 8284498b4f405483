// What a finished run writes in and beside its plan. It all goes into the closing commit, and can be done again.
import fs from 'node:fs';
import path from 'node:path';
import type { LivingNote, LivingSection } from '../../plan/living-sections';
import { DATA_FILE, isNamedPhase } from '../../plan/sources';
import type { Plan } from '../../plan/types';
import { prose } from '../../report/markdown-text';
import type { Note, Session } from '../../schemas/session';
import { today } from '../../system/clock';
import { badInput } from '../../system/errors';
import { headingsOf } from '../../system/markdown/sections';
import { sentence } from '../../system/strings';
import { findFile, readTextFile, writeFile, writeTextFile } from '../../system/text';
import { answerOf } from '../outcome/headline';
import { summaryOf } from '../outcome/summary';
import { isDone, titleOf, whyLeft } from '../session/batches';
import { planHash } from '../session/bookkeeping';
import { type Run, updateSession } from '../session/store';
import { bullets } from '../session/templates';
import { attempt } from './records';

const REPORT = 'EXECUTION-REPORT.md';
const SECTION_OF: Partial<Record<Note['kind'], LivingSection>> = {
  progress: 'progress',
  discovery: 'surprises',
  decision: 'decisions',
  deviation: 'decisions',
  learning: 'outcomes',
};

const dayOf = (time: string | null): string => time?.slice(0, 10) ?? today();

function livingNotesOf(session: Session): LivingNote[] {
  const { batches, notes } = session;
  const outcome = (text: string): LivingNote => ({
    section: 'outcomes',
    text: prose(sentence(text)),
    date: dayOf(session.ended_at),
  });
  return [
    ...batches.flatMap(({ proof, status, name, completed_at: at, plan_position: position }): LivingNote[] =>
      proof && status === 'complete'
        ? [{ section: 'progress', text: prose(`Finished: ${name}`), date: dayOf(at), position: position ?? undefined }]
        : [],
    ),
    outcome(`Run ${session.session_id}: ${answerOf(session).progress}`),
    ...batches
      .filter((batch) => !isDone(batch))
      .map((batch) => outcome(`${titleOf(batch)} was ${whyLeft(session, batch)}`)),
    ...notes.flatMap(({ kind, text, at }) => {
      const section = SECTION_OF[kind];
      return section ? { section, text: prose(text), date: dayOf(at) } : [];
    }),
  ];
}

/** The batches whose status the plan has wrong though their boxes are right, which means that they have none. */
function misstated({ batches }: Session, plan: Plan): Map<number, boolean> {
  return new Map(
    plan.batches.flatMap(({ id, status, set_aside: isAside }): [number, boolean][] => {
      const parts = batches.filter(({ plan_position: position }) => position === id);
      const isFinished = parts.some((part) => part.status === 'complete') && parts.every(isDone);
      const isKnown = !isAside && parts.some(({ attempts, proof, dropped }) => attempts > 0 || proof || dropped);
      return isKnown && isFinished !== (status === 'complete') ? [[id, isFinished]] : [];
    }),
  );
}

async function writeInPlan(run: Run): Promise<void> {
  const { home, session } = run;
  // In an edited plan the positions may name other batches.
  if (planHash(home, session.plan_files) !== session.plan_hash) return;
  const [{ readPlan }, { markFinished }, { writeLivingSections }] = await Promise.all([
    import('../../plan/read'),
    import('../../plan/mark-finished'),
    import('../../plan/living-sections'),
  ]);
  const [file, options] = [path.join(home, session.plan_path), { headings: session.plan_headings }];
  const before = await readPlan(file, options);
  const saved = before.files.map((one) => [one, fs.readFileSync(one)] as const);
  await markFinished(file, misstated(session, before), options);
  if (!DATA_FILE.test(before.path)) writeLivingSections(file, livingNotesOf(session), options);
  if (saved.every(([one, bytes]) => fs.readFileSync(one).equals(bytes))) return;
  const after = await readPlan(file, options).catch(() => undefined);
  if (!before.batches.every(({ title }, i) => after?.batches[i]?.title === title)) {
    for (const [one, bytes] of saved) writeFile(one, bytes);
    throw badInput('with them it would be read as other batches.');
  }
  await updateSession(run, (fresh) => Object.assign(fresh, { plan_hash: planHash(home, fresh.plan_files) }));
}

function reportOf(session: Session): string {
  const noted = (...kinds: Note['kind'][]): string =>
    bullets(session.notes.filter(({ kind }) => kinds.includes(kind)).map(({ text }) => prose(text)));
  const batches = session.batches.map((batch) =>
    prose(`${titleOf(batch)}: ${isDone(batch) ? batch.status : whyLeft(session, batch)}`),
  );
  return [
    ...[`## Run ${session.session_id}`, summaryOf(session), '### Batches', bullets(batches)],
    ...[
      '### Decisions and deviations',
      noted('decision', 'deviation'),
      '### Discoveries',
      noted('discovery', 'learning'),
    ],
  ].join('\n\n');
}

/** A folder of phase files, or one with a SUMMARY.md, gets a report. Each run has a section, and replaces only its own. */
function writeExecutionReport({ home, session }: Run): string[] {
  const [main = ''] = session.plan_files;
  const isPlanFolder =
    /^summary\.md$/i.test(path.basename(main)) ||
    session.plan_files.some((file) => file !== session.plan_path && isNamedPhase(file));
  const folder = main === session.plan_path ? path.posix.dirname(main) : session.plan_path;
  if (!isPlanFolder || folder === '.') return [];
  const found = findFile(home, `${folder}/${REPORT}`);
  const file = path.join(home, found ?? `${folder}/${REPORT}`);
  if (!found) writeFile(file, `# Execution report: ${prose(session.title)}\n`);
  const saved = readTextFile(file);
  const text = saved.text.replace(/\r\n?/g, '\n');
  const own = headingsOf(text).find(({ title }) => title === `Run ${session.session_id}`);
  const parts = [text.slice(0, own?.start), reportOf(session), text.slice(own?.end ?? text.length)];
  const joined = `${parts
    .map((part) => part.trim())
    .filter(Boolean)
    .join('\n\n')}\n`;
  writeTextFile(file, { ...saved, text: joined.replaceAll('\n', saved.eol) });
  return [found ?? `${folder}/${REPORT}`];
}

/** Returns the files to commit. */
export async function closePlan(run: Run): Promise<string[]> {
  const { session, settings } = run;
  if (session.plan_files.length === 0 || !settings.cleanup.keep_plan) return [];
  await attempt(run, 'plan', () => writeInPlan(run));
  const report = await attempt(run, 'execution-report', async () => writeExecutionReport(run));
  return [...session.plan_files, ...(report ?? [])];
}
