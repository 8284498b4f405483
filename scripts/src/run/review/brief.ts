// What a reviewer needs. After a first round it holds only what has changed since the last.
import { describeFinding, liveFindings, type TrackedFinding } from '../../review/findings';
import { MAX_ROUNDS, shortfallsOf } from '../../review/rounds';
import type { Batch, Criterion } from '../../schemas/batch';
import type { Session } from '../../schemas/session';
import { today } from '../../system/clock';
import { git } from '../../system/git';
import { writableStatePath } from '../../system/layout';
import { listSome } from '../../system/strings';
import { readTextIfPresent, writeFile } from '../../system/text';
import { decisionsSection } from '../documents/records';
import { describeWaiver } from '../outcome/concerns/waivers';
import { briefName, rememberBrief } from '../requirements/briefed';
import { type Facts, gatherFacts } from '../requirements/facts';
import { findUnreadTests } from '../requirements/weakenings';
import { currentBatch, isOneLine, titleOf } from '../session/batches';
import { hasObject } from '../session/bookkeeping';
import { guideSection } from '../session/guide-settings';
import { enterPhase } from '../session/pacing';
import { type Run, updateSession } from '../session/store';
import { describeGate, describeStatus, evidenceSections } from './brief-evidence';
import { type BriefOptions, diffSection, readGuide, readInstructions, section } from './brief-parts';
import { type Diff, writeDiff } from './diff';
import { recallBase, requireSubject, type Subject } from './subject';

export interface ReviewBrief extends Diff {
  /** Null for the whole branch. */
  batch: number | null;
  round: number;
  date: string;
  content: string;
  criteria: Criterion[];
  /** All of the brief, for a reviewer who has seen nothing else. */
  brief_file: string;
}

function commitsSection({ root, session }: Run, batch: Batch | undefined, since: string | undefined): string[] {
  const log = git(root, [
    'log',
    '--reverse',
    '--first-parent',
    '-40',
    '--format=%h %s%n%w(0,2,2)%b',
    ...(since ? [`--since=${since}`] : []),
    `${batch ? (batch.start?.commit ?? 'HEAD') : session.base_commit}..HEAD`,
  ]).trim();
  return log ? [`## Commits, with any reasons that the author gave\n\n${log.replace(/\n{3,}/g, '\n\n')}`] : [];
}

function batchSections({ batches }: Session, { id, contract, together }: Batch): string[] {
  const scopes = batches.filter((batch) => batch.id === id || together.includes(batch.id)).map(({ scope }) => scope);
  return [
    ...section('What it should do', [
      ...(contract?.behaviors ?? []),
      ...(contract?.refactor ? ['The author calls it a refactoring: no behaviour may change.'] : []),
      ...scopes.flatMap(({ tasks }) => tasks.map((task) => `Task: ${task}`)),
      ...(scopes.some(isOneLine) ? ['The plan gives it one line, so read what the rest of the plan says of it.'] : []),
      ...scopes.flatMap(({ source, prompt_file: prompt }) =>
        [source, prompt].flatMap((at) => (at ? `In full: ${at}` : [])),
      ),
    ]),
    ...section('What it should build on', contract?.build_on ?? []),
  ];
}

function branchSections({ plan_files: plans, batches, interludes }: Session): string[] {
  return [
    `## The whole branch\n\n${readGuide('review-branch.md')}`,
    ...section('The plan', plans),
    ...section(
      'Not on the branch, so not to be looked for',
      batches.filter(({ status }) => status !== 'complete').map((batch) => `${titleOf(batch)}: ${batch.status}`),
    ),
    ...section(
      'Changed between batches, which no reviewer has seen',
      interludes
        .filter(({ files }) => files.length > 0)
        .map(({ files, range }) => `${listSome(files, 60)}${range ? ` (\`git diff ${range}\`)` : ''}`),
    ),
  ];
}

function contextSections({ home, session }: Run, { batch, criteria }: Subject, facts: Facts): string[] {
  const rules = guideSection(readTextIfPresent(`${home}/${session.survival_guide_path}`) ?? '', 'Non-Negotiables');
  const checks = new Map(facts.checks.map((check) => [check.name, describeStatus(check)]));
  const own = <T extends { batch: number | null }>(records: T[]): T[] =>
    records.filter((record) => record.batch === (batch?.id ?? null));
  return [
    ...(batch ? batchSections(session, batch) : branchSections(session)),
    ...section('Requirements and design that the plan carries out', session.sibling_files),
    ...section(
      'Criteria',
      criteria.map(({ id, text, check }) => `${id}: ${text}${check ? ` (check \`${check}\`: ${checks.get(id)})` : ''}`),
    ),
    ...(rules ? [`## Non-negotiables\n\n${rules}`] : []),
    ...section(
      'Gates',
      facts.gates.batch.map((result) => describeGate(session, result, batch)),
    ),
    ...(batch ? evidenceSections(session, batch, facts) : []),
    ...section(
      'Waivers: does each quote really call for the change?',
      own(session.waivers)
        .filter(({ quote }) => quote)
        .map(describeWaiver),
      'Where one does not, give a blocking finding.',
    ),
    ...section(
      "The author's notes",
      (batch ? own(session.notes) : session.notes)
        .filter(({ kind }) => kind === 'decision' || kind === 'deviation')
        .map(({ kind, text }) => `${kind}: ${text}`),
    ),
  ];
}

function findingSections(session: Session, { batch, reviews }: Subject, files: string[]): string[] {
  const waiting = liveFindings(session).filter(({ isSettled, state }) => !isSettled || state === 'deferred');
  const isOwn = (finding: TrackedFinding): boolean => finding.batch === (batch?.id ?? null);
  const bearsOnThis = ({ severity, file, state }: TrackedFinding): boolean =>
    severity !== 'note' && (!batch || !file || state === 'fixed' || files.includes(file));
  const last = reviews.at(-1);
  return [
    ...section(
      'What earlier rounds found',
      [...waiting.filter(isOwn).map(describeFinding), ...(last ? shortfallsOf(last) : [])],
      'Give again each finding that still holds, with its `"id"`. One that you leave out is closed.',
    ),
    ...section(
      'Still open from other batches',
      waiting.filter((finding) => !isOwn(finding) && bearsOnThis(finding)).map(describeFinding),
      'Do not give these again. Name those that no longer hold in `"fixed": ["ID"]`.',
    ),
  ];
}

function wholeWorkSection(run: Run, subject: Subject, content: string): string {
  const { diff_file: file } = writeDiff(run, 'review-whole', recallBase(run, subject), content);
  return `## The rest of the work\n\nOnly its author has reviewed it. If you are not the author, review all of it: ${file}`;
}

export async function briefReviewer(run: Run, options: BriefOptions = {}): Promise<ReviewBrief> {
  const { root, session } = run;
  const subject = requireSubject(session, run.lane);
  const { batch, reviews } = subject;
  const facts = await gatherFacts(run, { quick: true });
  // What only its author has reviewed is still new to a reviewer.
  const given = reviews.filter(({ at }) => at > String(batch?.started_at ?? ''));
  const last =
    given.findLast(({ independent }) => independent) ?? (options.answerBy === 'message' ? undefined : given.at(-1));
  const isDelta = last !== undefined && hasObject(root, last.content);
  const diff = writeDiff(run, 'review', isDelta ? last.content : recallBase(run, subject), facts.content);
  const round = reviews.length + 1;
  const limit = batch ? ` A batch is blocked after ${MAX_ROUNDS} rounds with objections.` : '';
  const parts = [
    `# Review of ${subject.title}, round ${round}\n\nToday is ${today()}. The repository is ${root}.${limit}`,
    readInstructions('review', options),
    ...contextSections(run, subject, facts),
    ...section(
      'Changed tests that Elves could not read',
      (batch ? await findUnreadTests(run, facts.content) : []).map(({ file, reason }) => `${file}: ${reason}`),
      'Read their changes yourself, for a test that was skipped, removed or loosened.',
    ),
    ...section(
      'Files that look secret, and that the author says are not',
      session.fixture_files.filter((file) => diff.files.includes(file)),
    ),
    ...(await decisionsSection(run)),
    ...findingSections(session, subject, diff.files),
    ...commitsSection(run, batch, isDelta ? last.at : undefined),
    ...(batch && facts.changed.length === 0
      ? ['## Nothing changed\n\nThe batch changed no file. Judge whether what it asks for is truly there already.']
      : []),
    diffSection(diff, isDelta ? 'Changed since the last review' : 'Changed'),
    ...(isDelta && !last.independent ? [wholeWorkSection(run, subject, facts.content)] : []),
  ];
  const file = writableStatePath(root, briefName('review'));
  writeFile(file, `${parts.join('\n\n')}\n`);
  rememberBrief(root, 'review', facts.content);
  await updateSession(run, (fresh) => enterPhase(currentBatch(fresh, run.lane), 'review'));
  return {
    batch: batch?.id ?? null,
    round,
    date: today(),
    content: facts.content,
    criteria: subject.criteria,
    ...diff,
    brief_file: file,
  };
}
