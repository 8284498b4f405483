// Checks what a reviewer's answer refers to, and gives it the form in which it is stored.
import { identifyAll, type TrackedFinding } from '../../review/findings';
import type { Batch } from '../../schemas/batch';
import type { ReviewFinding, ReviewInput } from '../../schemas/review';
import type { Review } from '../../schemas/review-record';
import { badInput, type ElvesError } from '../../system/errors';
import { listSome, oneLine, shorten } from '../../system/strings';
import { challengeOf, changesPinnedBehaviour, PINNED_CHANGE } from '../requirements/evidence';
import { quotes } from '../requirements/waiver-rules';
import type { Subject } from './subject';

const unknownId = (what: string, id: string, known: string[]): ElvesError =>
  badInput(
    `The review names the ${what} "${shorten(oneLine(id), 60)}", but the brief has ${listSome(known, 20) || 'none'}.`,
  );

function knownId(what: string, id: string, known: string[]): string {
  const found = known.find((other) => other.toLowerCase() === id.trim().toLowerCase());
  if (!found) throw unknownId(what, id, known);
  return found;
}

export function judgedCriteria({ criteria }: Subject, input: ReviewInput): Review['criteria'] {
  const texts = new Map(criteria.map(({ id, text }) => [id, text]));
  return input.criteria.map(({ id: named, met, evidence }) => {
    const id = knownId('criterion', named, [...texts.keys()]);
    return { id, text: texts.get(id) ?? '', met, evidence };
  });
}

const NOT_REPRODUCED =
  /^(?:|-|no|none|false|n\/a|(?:not|could ?n[o']t|did ?n[o']t) (?:be )?(?:reproduce|tr[yi]|attempt|run).*)\.?$/is;

export function plainFinding({ id, reproduced, ...finding }: ReviewInput['findings'][number]): ReviewFinding {
  const how = reproduced === true ? 'yes' : String(reproduced ?? '').trim();
  return {
    ...finding,
    id: typeof id === 'string' ? id : undefined,
    reproduced: NOT_REPRODUCED.test(how) ? undefined : how,
  };
}

/** A bug that was reproduced in the work's own files blocks, whatever the reviewer called it. */
export function identifiedFindings(
  { batch }: Subject,
  findings: ReviewFinding[],
  known: Map<string, TrackedFinding>,
  changed: string[],
): Review['findings'] {
  const ids = identifyAll(findings, batch?.id ?? null, known);
  return findings.map(({ severity, summary, file, line, reproduced }, i) => {
    const isOwnBug = reproduced !== undefined && (!file || changed.includes(file));
    return { id: ids[i], severity: isOwnBug ? 'blocking' : severity, summary, file, line, reproduced };
  });
}

export const fixedIds = ({ fixed }: ReviewInput, known: Map<string, TrackedFinding>): string[] =>
  fixed.map((id) => knownId('earlier finding', id, [...known.keys()]));

export function gapVerdicts(batch: Batch | undefined, input: ReviewInput, content: string): Review['gaps'] {
  const gaps = (batch && challengeOf(batch, content)?.gaps) ?? [];
  const ids = [
    ...gaps.map(({ id }) => id),
    ...(batch && changesPinnedBehaviour(batch, content) ? [PINNED_CHANGE] : []),
  ];
  const tied = input.changes
    .filter(({ id }) => id === PINNED_CHANGE)
    .map(({ id, task }) => ({ id, accepted: true, reason: task }));
  return [...input.gaps, ...tied].map(({ id: named, accepted, reason }) => {
    const id = knownId('gap', named, ids);
    // Only an answer can be accepted.
    return { id, accepted: accepted && gaps.every((gap) => gap.id !== id || Boolean(gap.answer)), reason };
  });
}

/** `ids` are the changes that the brief asked about. */
export function tiedChanges(batch: Batch, input: ReviewInput, ids: string[]): Review['changes'] {
  const planned = batch.contract?.criteria.filter(({ from }) => from === 'plan') ?? [];
  const asked = [...batch.scope.tasks, ...planned.map(({ text }) => text)];
  return input.changes.map(({ id: named, task: words }) => {
    const id = knownId('change', named, ids);
    const task =
      planned.find((criterion) => criterion.id === words.trim().toUpperCase())?.text ??
      asked.find((text) => quotes(words, text) || quotes(text, words));
    if (!task)
      throw badInput(
        `The review ties ${id} to "${shorten(oneLine(words), 80)}", which is no task or criterion that the plan gives this batch.`,
        'Quote one from the brief, or leave the change out and give it as a finding.',
      );
    return { id, task };
  });
}
