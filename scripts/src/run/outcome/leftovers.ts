// What a run leaves undone, as known gaps.
import type { NewGap } from '../../records/gaps';
import type { Batch } from '../../schemas/batch';
import type { Waiver } from '../../schemas/gate-proof';
import type { Session } from '../../schemas/session';
import { markdownCode, markdownText, shorten } from '../../system/strings';
import { titleOf, whyLeft } from '../session/batches';
import { findingsLeft } from './concerns/reviews';
import { describeWaiver, standingWaivers, weakeningsIn } from './concerns/waivers';

type Leftover = Pick<Required<NewGap>, 'kind' | 'title' | 'reason' | 'next'> & { batch?: Batch };

function leftBy(session: Session, batch: Batch): Leftover[] {
  const { name: title, status, kept_refs: refs } = batch;
  if (batch.dropped) return [];
  if (status === 'skipped')
    return [
      {
        kind: 'DF',
        title,
        reason: `Skipped: ${batch.reason}`,
        next: 'Plan it again, or resolve this if it is not wanted',
        batch,
      },
    ];
  if (status !== 'complete') {
    const next = refs.length > 0 ? `Plan it again; the work so far is on ${refs.join(', ')}` : 'Plan it again';
    return [{ kind: 'NI', title, reason: `It is ${whyLeft(session, batch)}`, next, batch }];
  }
  return deferredIn(batch.proof ? batch.scope.carried : [], batch);
}

function deferredIn(carried: Session['plan_carried'], batch?: Batch): Leftover[] {
  return carried
    .filter(({ kind }) => kind === 'deferred')
    .map(({ text }) => ({
      kind: 'DF',
      title: text,
      reason: 'The plan defers it',
      next: 'Take it up in a later plan',
      batch,
    }));
}

function waived(waiver: Waiver): Leftover {
  const what = waiver.covers.map(({ text }) => text).join('; ');
  const reason = describeWaiver(waiver);
  return waiver.kind === 'gate'
    ? { kind: 'QG', title: `The ${what} gate was waived`, reason, next: 'Make the gate pass' }
    : {
        kind: 'MT',
        title: `A test change was waived: ${what}`,
        reason,
        next: 'Check that the behaviour is still tested',
      };
}

export function leftoversOf(session: Session): Required<NewGap>[] {
  const batchOf = (id: number | null): Batch | undefined => session.batches.find((batch) => batch.id === id);
  // A gate that is waived in every batch is still one gap.
  const waivers = new Map(
    standingWaivers(session)
      .filter((waiver) => waiver.kind === 'gate' || weakeningsIn(waiver).length > 0)
      .map((waiver) => [waived(waiver).title, { ...waived(waiver), batch: batchOf(waiver.batch) }]),
  );
  const lastWords = new Map(session.review_comments.map((comment) => [comment.id, comment]));
  const comments = [...lastWords.values()]
    .filter(({ disposition }) => disposition === 'deferred')
    .map(
      ({ summary, source, reason, batch }): Leftover => ({
        kind: 'DF',
        title: `Feedback from ${source}: ${summary}`,
        reason: reason ?? 'It was deferred',
        next: 'Act on the comment, or resolve this',
        batch: batchOf(batch),
      }),
    );
  const findings = findingsLeft(session)
    .filter(({ state }) => state === 'deferred')
    .map(
      ({ summary, answer, batch }): Leftover => ({
        kind: 'DF',
        title: `Found in review: ${summary}`,
        reason: answer?.text ?? 'It was deferred',
        next: 'Fix it, or resolve this',
        batch: batchOf(batch),
      }),
    );
  const leftovers = [
    ...session.batches.flatMap((batch) => leftBy(session, batch)),
    ...deferredIn(session.plan_carried),
    ...findings,
    ...comments,
    ...waivers.values(),
  ];
  return leftovers.map(({ kind, title, reason, next, batch }) => ({
    kind,
    title: markdownText(shorten(title, 200)),
    reason: markdownText(shorten(reason, 1000)),
    next: markdownText(next),
    source: markdownText(`${batch ? `${titleOf(batch)} of run` : 'Run'} ${session.session_id}`),
    plan: markdownCode(batch?.scope.source ?? session.plan_path),
  }));
}
