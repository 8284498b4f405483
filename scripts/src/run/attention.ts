// What in a run needs the person's eyes. The log, the closing summary and the report all draw on it.
import { placeOf } from '../review/rounds';
import type { Batch } from '../schemas/batch';
import type { Session, Waiver } from '../schemas/session';
import { listSome } from '../system/strings';
import { isDone, titleOf, whyLeft } from './batch/select';

export interface Concern {
  kind: string;
  batch: number | null;
  text: string;
  /** Whether the tools saw it for themselves, or an agent said so. */
  by: 'tools' | 'agent';
}

const GROUNDS: Record<Waiver['grounds'], string> = {
  'red-at-start': 'it was red at the start',
  flaky: 'it is flaky',
  plan: 'the plan says',
  instruction: 'an instruction, as the agent recorded it, says',
};

const NOTED_EVENTS = [
  'denied',
  'plan-edited',
  'contract-narrowed',
  'review-reversed',
  'order-overridden',
  'records',
  'rollback',
  'split',
  'stalled',
  'takeover',
  'outage',
  'stranger',
  'unheard',
];
const NOTED_NOTES = ['deviation', 'decision', 'instruction', 'proposal'];

export function describeWaiver({ kind, covers, grounds, quote, why }: Waiver): string {
  const what = covers.map(({ text }) => text).join('; ');
  return `${kind === 'gate' ? 'Gate' : 'Changed test:'} ${what}, waived because ${GROUNDS[grounds]}${quote ? ` "${quote}"` : ''}. ${why}`;
}

function concernsOfBatch(session: Session, batch: Batch): Concern[] {
  const concern = (kind: string, text: string, by: Concern['by'] = 'tools'): Concern => ({
    kind,
    batch: batch.id,
    text,
    by,
  });
  const title = titleOf(batch);
  const kept = batch.kept_refs.length > 0 ? ` Its work is on ${batch.kept_refs.join(', ')}.` : '';
  const isLeft = batch.status === 'blocked' || (session.outcome && !isDone(batch));
  const warnings = batch.proof
    ? (batch.reviews.at(-1)?.findings ?? []).filter(({ severity }) => severity === 'warning')
    : [];
  return [
    ...(isLeft
      ? [concern(batch.status === 'blocked' ? 'blocked' : 'left', `${title} is ${whyLeft(session, batch)}${kept}`)]
      : []),
    ...(batch.status === 'skipped' ? [concern('skipped', `${title} was skipped: ${batch.reason}`, 'agent')] : []),
    ...(batch.status === 'complete' && !batch.proof
      ? [concern('no-proof', `${title} was marked done before this run, which holds no proof of it`)]
      : []),
    ...(batch.proof?.gates.length === 0 ? [concern('unproven', `${title} is unproven: the project has no gates`)] : []),
    ...warnings.map((finding) => concern('review-warning', `${placeOf(finding)}${finding.summary}`, 'agent')),
    ...(batch.proof ? batch.scope.carried.map(({ kind, text }) => concern(kind, text)) : []),
  ];
}

function warnVerdicts(session: Session): Concern[] {
  const given = [
    ...session.batches.map(({ id, judgements }) => ({ batch: id, judgements })),
    { batch: null, judgements: session.judgements },
  ];
  const all = given.flatMap(({ batch, judgements }) =>
    judgements
      .flatMap(({ verdicts }) => verdicts)
      .filter(({ verdict }) => verdict === 'WARN')
      .map(({ intention, reason, answer }): Concern => {
        return {
          kind: 'warn',
          batch,
          text: `WARN on ${intention}: ${reason}${answer ? ` Answer: ${answer}` : ''}`,
          by: 'agent',
        };
      }),
  );
  return [...new Map(all.map((concern) => [concern.text, concern])).values()];
}

export function concernsOf(session: Session): Concern[] {
  const seen = (kind: string, batch: number | null, text: string): Concern => ({ kind, batch, text, by: 'tools' });
  const aside = Object.keys(session.set_aside);
  return [
    ...session.batches.flatMap((batch) => concernsOfBatch(session, batch)),
    ...session.waivers.map((waiver) =>
      seen(waiver.kind === 'gate' ? 'waiver' : 'changed-test', waiver.batch, describeWaiver(waiver)),
    ),
    ...session.flakes.map(({ batch, gate }) =>
      seen('flaky', batch, `${gate} is flaky: it failed and passed on the same content`),
    ),
    ...warnVerdicts(session),
    ...session.interludes
      .filter(({ files }) => files.length > 0)
      .map(({ kind, files }) =>
        seen(
          'unreviewed',
          null,
          `Changed outside a batch (${kind}), under the gates but with no review: ${listSome(files, 8)}`,
        ),
      ),
    ...session.events
      .filter(({ kind }) => NOTED_EVENTS.includes(kind))
      .map(({ kind, batch, text }) => seen(kind, batch, text)),
    ...(session.constitution?.unfilled
      ? [
          seen(
            'constitution',
            null,
            `${session.constitution.path} is an unfilled template, so nothing was judged by it`,
          ),
        ]
      : []),
    ...(aside.length > 0
      ? [seen('untracked', null, `Untracked at the start, and present while the gates ran: ${listSome(aside)}`)]
      : []),
    ...session.notes
      .filter(({ kind }) => NOTED_NOTES.includes(kind))
      .map(({ kind, batch, text }): Concern => ({ kind, batch, text, by: 'agent' })),
  ];
}
