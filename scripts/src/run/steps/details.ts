// What is particular to a step at this moment, a line each. Pure.

import { describeFinding, standingFindings } from '../../review/findings';
import type { Batch } from '../../schemas/batch';
import type { Session } from '../../schemas/session';
import { formatDuration } from '../../system/clock';
import { count, listSome } from '../../system/strings';
import type { Facts } from '../requirements/facts';
import { isDone, isOneLine, startableBatches, strandedByOrder, titleOf, whyLeft } from '../session/batches';
import { batchFits, expectedBatchTime, timeForWork } from '../session/pacing';
import { companionsOf, neededCompanions, smallFollowers } from '../session/together';

const FINDINGS_SHOWN = 5;

function sourceLines({ scope }: Batch): string[] {
  const places = [scope.source, scope.prompt_file].filter(Boolean).join(', and in ');
  return places
    ? [`Read the batch in ${places}${isOneLine(scope) ? ', and what the rest of the plan says of it' : ''}`]
    : [];
}

const companionLines = (others: Batch[]): string[] =>
  others.map((other) => `Done together with it: ${[titleOf(other), ...sourceLines(other)].join('. ')}`);

function togetherLines(session: Session, batch: Batch): string[] {
  const others = batch.status === 'pending' ? neededCompanions(session, [batch]) : companionsOf(session, batch);
  if (others.length > 0) return companionLines(others);
  const last = smallFollowers(session, batch).at(-1);
  return last
    ? [
        `Batches ${batch.id} to ${last.id} are small. For one contract and one review: elves batch start --through ${last.id} --file -`,
      ]
    : [];
}

/** What the person has said about this batch since its last try. */
const answerLines = ({ notes }: Session, { id, attempts }: Batch): string[] =>
  notes
    .filter(({ kind, batch }) => attempts > 0 && kind === 'instruction' && batch === id)
    .slice(-2)
    .map(({ text }) => `The person said: ${text}`);

export const scopeLines = (session: Session, batch: Batch): string[] => [
  ...sourceLines(batch),
  ...(session.sibling_files.length > 0 ? [`It carries out ${listSome(session.sibling_files, 4)}`] : []),
  ...answerLines(session, batch),
  ...togetherLines(session, batch),
  ...(batch.scope.verifies_only ? ['It only verifies, so it needs no change unless something fails.'] : []),
  ...batch.scope.tasks.map((task) => `Task: ${task}`),
];

export function contractLines(session: Session, batch: Batch, { changed }: Facts): string[] {
  const { criteria = [], behaviors = [], build_on: buildOn = [] } = batch.contract ?? {};
  return [
    ...sourceLines(batch),
    ...companionLines(companionsOf(session, batch)),
    ...answerLines(session, batch),
    ...batch.kept_refs.slice(-1).map((ref) => `Its earlier try is on ${ref}`),
    ...(changed.length > 0 ? [`Changed so far: ${listSome(changed, 6)}`] : []),
    ...criteria.map(
      ({ id, text, check }) => `${id}: ${text}${check && !text.includes(check) ? ` (check: ${check})` : ''}`,
    ),
    ...behaviors.map((text) => `Behaviour: ${text}`),
    ...buildOn.map((text) => `Build on: ${text}`),
  ];
}

/** The sweep is the last good moment for what the batches' reviews left open. */
export function sweepLines(session: Session): string[] {
  const open = standingFindings(session).filter(({ severity, state }) => severity !== 'note' && state !== 'disputed');
  if (open.length === 0) return [];
  return [
    ...open.slice(0, FINDINGS_SHOWN).map(describeFinding),
    `${count(open.length, 'finding')} of the reviews still open. For each that you fix: elves review answer ID fixed "HOW"`,
  ];
}

export const detachLines = (session: Session): string[] =>
  strandedByOrder(session)
    .slice(0, 1)
    .map(
      (batch) =>
        `${titleOf(batch)} waits only because it is next in the plan. If it needs nothing of the blocked one: elves batch detach ${batch.id} --why "REASON"`,
    );

/** The batches that are not done, and what could still be done about them. */
export function leftLines(session: Session, now: number): string[] {
  const lines = session.batches
    .filter((batch) => !isDone(batch))
    .map((batch) => `${titleOf(batch)} is ${whyLeft(session, batch)}`);
  if (startableBatches(session).length === 0)
    return [...(batchFits(session, now) ? detachLines(session) : []), ...lines];
  const times = `${formatDuration(timeForWork(session, now))} remains for work, and a batch takes about ${formatDuration(expectedBatchTime(session))}`;
  return [
    `No batch fits before the deadline: ${times}. Only the person extends it, with: elves resume --until TIME`,
    ...lines,
  ];
}
