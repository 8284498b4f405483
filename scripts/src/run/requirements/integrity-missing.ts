// Open integrity findings as missing proof, and as the step that deals with them. Pure.
import type { GroupedFinding } from '../../integrity/types';
import type { Batch } from '../../schemas/batch';
import type { Session } from '../../schemas/session';
import type { MissingProof } from '../../system/missing';
import { count, oneLine, shorten } from '../../system/strings';
import type { Facts } from './facts';
import { type FindingFacts, isForReviewer, openFindings } from './integrity-findings';

type Present = FindingFacts & Pick<Facts, 'uncommitted'>;

const REFUSAL_LIMIT = 20;
/** So many lines of this length leave a step room for its remedy. */
const STEP_LIMIT = 3;
const LINE_LENGTH = 260;

export const INTEGRITY_COMMAND = 'elves integrity';

export const waiveCommand = (id: string): string => `elves integrity waive ${id} --quote "PASSAGE" --why "REASON"`;

export const describeFinding = ({
  id,
  file,
  line,
  message,
}: Pick<GroupedFinding, 'id' | 'file' | 'line' | 'message'>): string => oneLine(`${id} ${file}:${line} ${message}`);

function asMissing(session: Session, findings: GroupedFinding[]): MissingProof[] {
  const shown = findings.slice(0, REFUSAL_LIMIT).map(
    (finding): MissingProof => ({
      id: 'integrity',
      message: shorten(describeFinding(finding), LINE_LENGTH),
      fix: session.strict
        ? 'undo that change'
        : `undo that change, or if the plan calls for it: ${waiveCommand(finding.id)}`,
    }),
  );
  const more = findings.length - shown.length;
  return more > 0
    ? [...shown, { id: 'integrity', message: count(more, 'more finding'), fix: INTEGRITY_COMMAND }]
    : shown;
}

/** Whether something is open that no reviewer could clear. */
export const holdsBackReview = (session: Session, facts: FindingFacts, batch?: Batch): boolean =>
  openFindings(session, facts, batch).some((finding) => !isForReviewer(session, finding, batch));

/** The author hears of every finding before the commit. After it, those that a reviewer could clear wait for the review. */
const waitsForReview = (session: Session, facts: Present, batch?: Batch): boolean =>
  facts.uncommitted.length === 0 && !holdsBackReview(session, facts, batch);

export const missingIntegrity = (session: Session, facts: Present, batch?: Batch): MissingProof[] =>
  waitsForReview(session, facts, batch) ? [] : asMissing(session, openFindings(session, facts, batch));

export const missingIntegrityAfterReview = (session: Session, facts: Present, batch: Batch): MissingProof[] =>
  waitsForReview(session, facts, batch) ? asMissing(session, openFindings(session, facts, batch)) : [];

export function integrityStep(session: Session, facts: Present, batch?: Batch): { details: string[]; command: string } {
  const open = openFindings(session, facts, batch);
  const lines = open.slice(0, STEP_LIMIT).map((finding) => shorten(describeFinding(finding), LINE_LENGTH));
  const more = open.length - lines.length;
  const details = more > 0 ? [...lines, `${count(more, 'more finding')}: ${INTEGRITY_COMMAND}`] : lines;
  const waive = waiveCommand(open.length === 1 ? (open[0]?.id ?? '') : 'ID');
  if (session.strict)
    return {
      details: [...details, 'Undo each: the setting integrity.strict allows no waiver.'],
      command: INTEGRITY_COMMAND,
    };
  const remedy = `Undo what the plan does not call for. For what it does: ${waive}`;
  if (holdsBackReview(session, facts, batch)) return { details: [...details, remedy], command: INTEGRITY_COMMAND };
  if (facts.uncommitted.length === 0)
    return { details: [...details, 'No independent review has tied this to a task.', remedy], command: waive };
  const onward = 'Or go on: an independent reviewer can tie it to a task of the plan.';
  return { details: [...details, remedy, onward], command: 'elves commit "SUMMARY"' };
}
