// What the judge's verdicts say about the present content.
import type { Judgement } from '../schemas/review-record';
import type { Verdict } from '../schemas/verdicts';
import type { MissingProof } from '../system/missing';
import { listSome, oneLine, shorten } from '../system/strings';

const JUDGE_AGAIN = 'elves judge brief';

/** The last word on each intention. UNCHANGED keeps what stood before, so it cannot lift a FAIL. */
export function standingVerdicts(judgements: Judgement[]): Map<string, Verdict> {
  const standing = new Map<string, Verdict>();
  for (const verdict of judgements.flatMap(({ verdicts }) => verdicts)) {
    if (verdict.verdict !== 'UNCHANGED' || !standing.has(verdict.intention)) standing.set(verdict.intention, verdict);
  }
  return standing;
}

/** `judgements` are in the order in which they were given. */
export function verdictGaps(intentions: { id: string }[], judgements: Judgement[], content: string): MissingProof[] {
  if (intentions.length === 0) return [];
  const last = judgements.findLastIndex((judgement) => judgement.content === content);
  if (last < 0)
    return [{ id: 'judge', message: 'this content has not been judged against the constitution', fix: JUDGE_AGAIN }];
  const given = new Set(
    judgements.flatMap((judgement) =>
      judgement.content === content ? judgement.verdicts.map(({ intention }) => intention) : [],
    ),
  );
  const absent = intentions.map(({ id }) => id).filter((id) => !given.has(id));
  const objections = [...standingVerdicts(judgements.slice(0, last + 1)).values()].flatMap(
    ({ intention, verdict, reason, answer }): MissingProof | [] => {
      const message = shorten(oneLine(`${verdict} on intention ${intention}: ${reason}`), 240);
      if (verdict === 'FAIL') return { id: 'verdict', message, fix: `fix the code, then: ${JUDGE_AGAIN}` };
      return verdict === 'WARN' && !answer
        ? { id: 'warning', message, fix: `fix it, or: elves judge answer ${intention} "WHY IT IS SAFE"` }
        : [];
    },
  );
  return [
    ...objections,
    ...(absent.length > 0
      ? [{ id: 'judge' as const, message: `no verdict on ${listSome(absent, 8)}`, fix: JUDGE_AGAIN }]
      : []),
  ];
}

export const failedJudgements = (judgements: Judgement[]): number =>
  judgements.filter(({ verdicts }) => verdicts.some(({ verdict }) => verdict === 'FAIL')).length;
