// The judge, who holds the content to the constitution as it stood when the run began.
import validateVerdicts from '../../generated/validate-verdicts';
import { MAX_ROUNDS } from '../../review/rounds';
import { failedJudgements, standingVerdicts, verdictGaps } from '../../review/verdicts';
import type { Session } from '../../schemas/session';
import { nowIso, today } from '../../system/clock';
import { hashCommitContent } from '../../system/content';
import { badInput } from '../../system/errors';
import { writableStatePath } from '../../system/layout';
import type { Missing } from '../../system/missing';
import { redact, redactAll } from '../../system/redact';
import { listSome } from '../../system/strings';
import { writeFile } from '../../system/text';
import { validated } from '../../system/validate';
import { blockBatch } from '../batch/block-skip-rollback';
import { briefName, forgetBrief, rememberBrief, requireAsBriefed } from '../requirements/briefed';
import { currentBatch } from '../session/batches';
import { bookkeepingOf, hashPresentContent, hasObject } from '../session/bookkeeping';
import { addEvent } from '../session/events';
import { judgementsFor } from '../session/lane-stage';
import { enterPhase } from '../session/pacing';
import { type Run, updateSession } from '../session/store';
import { type BriefOptions, diffSection, readInstructions, section } from './brief-parts';
import { writeDiff } from './diff';
import { identifyReader } from './reader';

const EXAMPLE =
  '{"verdicts": [{"intention": "ID", "verdict": "PASS", "reason": "src/pay.ts:30 still checks the total"}]}';

export interface JudgeBrief {
  constitution: string | null;
  unfilled: boolean;
  intentions: { id: string; text: string }[];
  /** Absent where there is nothing to judge. */
  brief_file?: string;
}

export async function briefJudge(run: Run, options: BriefOptions = {}): Promise<JudgeBrief> {
  const { root, session } = run;
  const { path: constitution = null, unfilled = false, intentions = [] } = session.constitution ?? {};
  if (intentions.length === 0) return { constitution, unfilled, intentions };
  const content = hashPresentContent(run);
  const judgements = judgementsFor(session, run.lane);
  const last = judgements.at(-1)?.content;
  const isDelta = last !== undefined && hasObject(root, last);
  const diff = writeDiff(
    run,
    'judge',
    isDelta ? last : hashCommitContent(root, session.base_commit, bookkeepingOf(root, session)),
    content,
  );
  const standing = standingVerdicts(judgements);
  const lineOf = ({ id, text }: JudgeBrief['intentions'][number]): string =>
    `${id}: ${text}${standing.has(id) ? ` (last verdict: ${standing.get(id)?.verdict})` : ''}`;
  const parts = [
    `# Judging by ${constitution}\n\nToday is ${today()}. The repository is ${root}.`,
    readInstructions('judge', options),
    ...section('Intentions', intentions.map(lineOf)),
    diffSection(diff, isDelta ? 'Changed since the last verdicts' : 'Changed in this run'),
  ];
  const file = writableStatePath(root, briefName('judge'));
  writeFile(file, `${parts.join('\n\n')}\n`);
  rememberBrief(root, 'judge', content);
  await updateSession(run, (fresh) => enterPhase(currentBatch(fresh, run.lane), 'judge'));
  return { constitution, unfilled, intentions, brief_file: file };
}

function intentionNamed(session: Session, name: string): string {
  const ids = (session.constitution?.intentions ?? []).map(({ id }) => id);
  if (ids.length === 0) throw badInput('This run has no constitution to judge by.', 'elves next');
  const id = ids.find((other) => other.toLowerCase() === name.trim().toLowerCase());
  if (!id) throw badInput(`There is no intention "${name}". There are: ${listSome(ids, 20)}.`);
  return id;
}

export async function recordVerdicts(
  run: Run,
  data: unknown,
  claimed: string,
): Promise<{ missing: Missing[]; blocked: boolean }> {
  const input = redactAll(validated(validateVerdicts, data, 'The list of verdicts', EXAMPLE));
  const verdicts = input.verdicts.map(({ intention, verdict, reason, answer }) => ({
    intention: intentionNamed(run.session, intention),
    verdict,
    reason,
    answer,
  }));
  const twice = verdicts.find(({ intention }, i) => verdicts.findIndex((other) => other.intention === intention) < i);
  if (twice) throw badInput(`There are two verdicts on ${twice.intention}.`, 'Give one for each intention.');
  const content = hashPresentContent(run);
  const reader = identifyReader(content, claimed);
  requireAsBriefed(run.root, 'judge', content);
  const blocked = await updateSession(run, (session) => {
    const batch = currentBatch(session, run.lane);
    const before = standingVerdicts(
      judgementsFor(session, run.lane).filter((judgement) => judgement.content === content),
    );
    const lifted = verdicts.filter(
      ({ intention, verdict }) =>
        before.get(intention)?.verdict === 'FAIL' && (verdict === 'PASS' || verdict === 'WARN'),
    );
    if (lifted.length > 0)
      addEvent(
        session,
        'review-reversed',
        `The judge lifted a FAIL though nothing had changed: ${lifted.map(({ intention }) => intention).join(', ')}`,
        batch?.id,
      );
    (batch ?? session).judgements.push({ at: nowIso(), ...reader, content, verdicts });
    const isFailing = verdicts.some(({ verdict }) => verdict === 'FAIL');
    if (isFailing) enterPhase(batch, 'implement');
    return isFailing && failedJudgements(batch?.judgements ?? []) >= MAX_ROUNDS;
  });
  forgetBrief(run.root, 'judge');
  const missing = verdictGaps(
    run.session.constitution?.intentions ?? [],
    judgementsFor(run.session, run.lane),
    content,
  );
  if (blocked)
    await blockBatch(run, undefined, `The judge failed it ${MAX_ROUNDS} times. Last: ${missing[0]?.message}`);
  return { missing, blocked };
}

export function answerWarning(run: Run, name: string, answer: string): Promise<void> {
  return updateSession(run, (session) => {
    const id = intentionNamed(session, name);
    const verdict = standingVerdicts(judgementsFor(session, run.lane)).get(id);
    if (verdict?.verdict !== 'WARN')
      throw badInput(
        `The verdict on ${id} is ${verdict?.verdict ?? 'not in'}, and only a WARN takes an answer.`,
        'elves next',
      );
    verdict.answer = redact(answer);
  });
}
