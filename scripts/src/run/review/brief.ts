// What a reviewer needs. After a first round it holds only what has changed since the last.
import { MAX_ROUNDS, objectionsOf, warningsOf } from '../../review/rounds';
import type { Batch, Criterion } from '../../schemas/batch';
import { today } from '../../system/clock';
import { refusal } from '../../system/errors';
import { git } from '../../system/git';
import { writableStatePath } from '../../system/layout';
import { skillPath } from '../../system/skill';
import { listSome, oneLine } from '../../system/strings';
import { readText, readTextIfPresent, writeFile } from '../../system/text';
import { decisionsSection } from '../documents/records';
import { describeWaiver } from '../outcome/attention';
import { rememberBrief } from '../proof/briefed';
import { type Facts, gatherFacts } from '../proof/facts';
import { CONTRACT_COMMAND } from '../proof/missing';
import { baseOf } from '../proof/weakenings';
import { requireCurrent, titleOf } from '../session/batches';
import { hasObject, recallContent } from '../session/bookkeeping';
import { guideSection } from '../session/guide-settings';
import { enterPhase } from '../session/pacing';
import { type Run, updateSession } from '../session/store';
import { bullets } from '../session/templates';
import { type Diff, writeDiff } from './diff';

export interface ReviewBrief extends Diff {
  batch: number;
  round: number;
  date: string;
  content: string;
  criteria: Criterion[];
  /** All of the brief, for a reviewer who has seen nothing else. */
  brief_file: string;
}

export const section = (title: string, lines: string[]): string[] =>
  lines.length > 0 ? [`## ${title}\n\n${bullets(lines.map(oneLine))}`] : [];

export function diffSection({ files, diff_file: file, diff = '' }: Diff, title: string): string {
  const patch = diff.trimEnd().replace(/^/gm, '    ');
  return `## ${title}\n\n${listSome(files, 60) || 'No file has changed.'}\n\nThe patch is in ${file}${patch.trim() && `:\n\n${patch}`}`;
}

function commitsSection({ root }: Run, batch: Batch, since: string | undefined): string[] {
  const range = `${batch.start?.commit ?? 'HEAD'}..HEAD`;
  const log = git(root, [
    'log',
    '--reverse',
    '--first-parent',
    '-40',
    '--format=%h %s%n%w(0,2,2)%b',
    ...(since ? [`--since=${since}`] : []),
    range,
  ]).trim();
  return log ? [`## Commits, with the author's reasons\n\n${log.replace(/\n{3,}/g, '\n\n')}`] : [];
}

function contextSections(run: Run, batch: Batch, facts: Facts): string[] {
  const { session } = run;
  const rules = guideSection(readTextIfPresent(`${run.home}/${session.survival_guide_path}`) ?? '', 'Non-Negotiables');
  const checks = new Map(facts.checks.map(({ name, status }) => [name, status]));
  const own = <T extends { batch: number | null }>(records: T[]): T[] =>
    records.filter((record) => record.batch === batch.id);
  return [
    ...section('What it should do', [
      ...(batch.contract?.behaviors ?? []),
      ...batch.scope.tasks.map((task) => `Task: ${task}`),
      ...[batch.scope.source, batch.scope.prompt_file].flatMap((place) => (place ? `In full: ${place}` : [])),
    ]),
    ...section('What it should build on', batch.contract?.build_on ?? []),
    ...section(
      'Criteria',
      (batch.contract?.criteria ?? []).map(
        ({ id, text, check }) => `${id}: ${text}${check ? ` (check \`${check}\`: ${checks.get(id)})` : ''}`,
      ),
    ),
    ...(rules ? [`## Non-negotiables\n\n${rules}`] : []),
    ...section(
      'Gates',
      facts.gates.batch.map(({ name, status }) => `${name}: ${status}`),
    ),
    ...section('Waivers: does each quote really call for the change?', own(session.waivers).map(describeWaiver)),
    ...section(
      "The author's notes",
      own(session.notes)
        .filter(({ kind }) => kind === 'decision' || kind === 'deviation')
        .map(({ kind, text }) => `${kind}: ${text}`),
    ),
  ];
}

export async function briefReviewer(run: Run): Promise<ReviewBrief> {
  const { root, session } = run;
  const batch = requireCurrent(session, run.lane);
  if (!batch.contract)
    throw refusal('There is nothing to review against', [
      { id: 'contract', message: `${titleOf(batch)} has no contract`, fix: CONTRACT_COMMAND },
    ]);
  const facts = await gatherFacts(run, { quick: true });
  const last = batch.reviews.findLast(({ at }) => at > String(batch.started_at));
  const isDelta = last !== undefined && hasObject(root, last.content);
  const diff = writeDiff(
    run,
    'review',
    isDelta ? last.content : recallContent(root, session, baseOf(run)),
    facts.content,
  );
  const round = batch.reviews.length + 1;
  const parts = [
    `# Review of ${titleOf(batch)}, round ${round}\n\nToday is ${today()}. The repository is ${root}. A batch is blocked after ${MAX_ROUNDS} rounds with objections.`,
    readText(skillPath('references/review-subagent.md'))
      .replace(/^# .*\n+/, '')
      .trim(),
    ...contextSections(run, batch, facts),
    ...(await decisionsSection(run)),
    ...section('What the last round found', last ? [...objectionsOf(last), ...warningsOf(last)] : []),
    ...commitsSection(run, batch, isDelta ? last.at : undefined),
    diffSection(diff, isDelta ? 'Changed since the last review' : 'Changed'),
  ];
  const file = writableStatePath(root, 'briefs', 'review.md');
  writeFile(file, `${parts.join('\n\n')}\n`);
  rememberBrief(root, 'review', facts.content);
  await updateSession(run, (fresh) => enterPhase(requireCurrent(fresh, run.lane), 'review'));
  return {
    batch: batch.id,
    round,
    date: today(),
    content: facts.content,
    criteria: batch.contract.criteria,
    ...diff,
    brief_file: file,
  };
}
