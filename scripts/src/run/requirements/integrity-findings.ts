// Which integrity findings are still open, and what clears them: the experiments, a quote, or a reviewer. Pure.
import { groupFindings } from '../../integrity/groups';
import type { Finding, GroupedFinding } from '../../integrity/types';
import type { Batch } from '../../schemas/batch';
import type { Rewrite } from '../../schemas/evidence';
import type { Waiver } from '../../schemas/gate-proof';
import type { Session } from '../../schemas/session';
import { redact, redactAll } from '../../system/redact';
import { contentAsRead } from '../session/lane-stage';
import { challengeOf } from './evidence';
import type { Facts } from './facts';

export type FindingFacts = Pick<Facts, 'findings' | 'content'>;

export interface SortedFindings {
  open: GroupedFinding[];
  waived: GroupedFinding[];
  /** Rewritten assertions that the experiments showed to be as good as before. */
  cleared: GroupedFinding[];
}

export const isRewrite = ({ kind, nature }: Finding): boolean => kind === 'assertion-changed' && nature === 'changed';

/** Whether a finding is a rewrite whose old form still passes, and whose new form notices the same faults. */
export const isAsGood = (finding: Finding, rewrites: Rewrite[] = []): boolean =>
  isRewrite(finding) && rewrites.some(({ file, verdict }) => file === finding.file && verdict === 'same');

function rewritesOf(session: Session, content: string, batch?: Batch): Rewrite[] | undefined {
  // The experiments know nothing of an edit that was made before the batch began.
  const isMeasured = batch && !session.strict && (batch.lane || batch.start?.content === batch.base?.content);
  return isMeasured ? challengeOf(batch, contentAsRead(batch, content))?.rewrites : undefined;
}

export function sortFindings(session: Session, { findings, content }: FindingFacts, batch?: Batch): SortedFindings {
  const covers = session.waivers.flatMap((waiver) => (waiver.kind === 'integrity' ? waiver.covers : []));
  const waived = new Set(covers.flatMap(({ id, members }) => members ?? [id]));
  const rewrites = rewritesOf(session, content, batch);
  const stateOf = (finding: Finding): keyof SortedFindings =>
    waived.has(finding.id) ? 'waived' : isAsGood(finding, rewrites) ? 'cleared' : 'open';
  const inState = (state: keyof SortedFindings): GroupedFinding[] =>
    groupFindings(findings.filter((finding) => stateOf(finding) === state));
  return { open: inState('open'), waived: inState('waived'), cleared: inState('cleared') };
}

export const openFindings = (session: Session, facts: FindingFacts, batch?: Batch): GroupedFinding[] =>
  sortFindings(session, facts, batch).open;

/** A reviewer can tie a change of behaviour to the plan. Only the person's words excuse proving less. */
export const isForReviewer = ({ strict }: Session, { nature }: GroupedFinding, batch?: Batch): boolean =>
  batch !== undefined && !strict && nature !== 'weakened';

export const findingsForReviewer = (session: Session, facts: FindingFacts, batch?: Batch): GroupedFinding[] =>
  openFindings(session, facts, batch).filter((finding) => isForReviewer(session, finding, batch));

/** A group is waived by its members, so the same edit in a later batch is a new finding. */
export const coverOf = ({
  id,
  kind,
  nature,
  file,
  line,
  message,
  members,
}: GroupedFinding): Waiver['covers'][number] => ({
  id,
  text: redact(`${file}:${line} ${message}`),
  kind,
  nature,
  ...(members && { members: members.map((member) => member.id) }),
});

interface Ties {
  at: string;
  by: string;
  changes: { id: string; task: string }[];
}

/** Records an independent reviewer's ties as waivers, which is how the report and the evidence learn of them. */
export function waiveTiedFindings(
  session: Session,
  facts: FindingFacts,
  batch: Batch,
  { at, by, changes }: Ties,
): void {
  for (const finding of findingsForReviewer(session, facts, batch)) {
    const task = changes.find(({ id }) => id === finding.id)?.task;
    if (task === undefined) continue;
    const why = 'The reviewer found that this task of the plan calls for it';
    const given = redactAll({ by, why, quote: task, covers: [coverOf(finding)] });
    session.waivers.push({
      at,
      batch: batch.id,
      kind: 'integrity',
      grounds: 'review',
      failures: [],
      ...given,
    });
  }
}
