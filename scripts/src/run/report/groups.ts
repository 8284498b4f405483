// The report's lists: what needs the person, what happened outside the batches, and what is left.
import type { Group, Remark } from '../../report/model';
import { trackFindings } from '../../review/findings';
import type { Interlude, Session } from '../../schemas/session';
import { listSome, oneLine, sentence } from '../../system/strings';
import { concernsOf } from '../outcome/attention';
import { commentsAnswered } from '../outcome/concerns/feedback';
import { CONCERNS } from '../outcome/concerns/kinds';
import { witnessOf } from '../outcome/concerns/reviews';
import { finalGatesOf } from '../outcome/reservations';
import { isDone, lastCompleted, titleOf, whyLeft } from '../session/batches';
import { scoutItemId, undoneScoutItems } from '../session/scout-items';
import { findingLine, noteLine, roundLine } from './batch-parts';
import { INTERLUDE_NAMES } from './timeline';

const FAILURES_NAMED = 10;

export const groupsOf = (lists: Record<string, Remark[]>): Group[] =>
  Object.entries(lists).flatMap(([heading, remarks]) =>
    remarks.length > 0 ? { heading, tone: 'quiet', remarks } : [],
  );

export function attentionOf(session: Session): Group[] {
  const concerns = concernsOf(session);
  return Object.entries(CONCERNS)
    .map(([kind, { heading, tone }]) => ({
      heading,
      tone,
      remarks: concerns.filter((concern) => concern.kind === kind),
    }))
    .filter(({ remarks }) => remarks.length > 0);
}

function branchReviewRemarks(session: Session): Remark[] {
  const findings = [...trackFindings(session).values()].filter(({ batch }) => batch === null);
  return session.branch_reviews.flatMap((review, i) =>
    [
      roundLine(review, i),
      ...findings.filter((finding) => finding.review === review).map(findingLine),
      ...(review === session.branch_reviews.at(-1) ? review.criteria : [])
        .filter(({ text, met }) => met && session.plan_criteria.includes(text))
        .map(({ text, evidence }) => `${sentence(text)} Met: ${evidence}`),
    ].map((text) => ({
      by: witnessOf(review),
      text,
    })),
  );
}

function interludeRemarks({ kind, summary, files, range }: Interlude): Remark[] {
  const said: Remark = { by: 'agent', text: `${INTERLUDE_NAMES[kind]}: ${summary}` };
  if (!range) return [said];
  return [said, { by: 'tools', text: `That changed ${listSome(files, 8)}. To read it:`, code: `git diff ${range}` }];
}

export const besidesOf = (session: Session): Group[] =>
  groupsOf({
    'Review of the whole branch': branchReviewRemarks(session),
    'Between the batches': session.interludes
      .filter(({ kind, left }) => kind !== 'ready' && !left)
      .flatMap(interludeRemarks),
    'Feedback that was fixed': commentsAnswered(session, (as) => as === 'fixed'),
    'Found and learnt': session.notes
      .filter(({ kind }) => kind === 'discovery' || kind === 'learning')
      .map((note) => ({ by: 'agent', batch: note.batch, text: noteLine(note) })),
  });

/** As the gates last saw them on the branch. */
function oldFailures(session: Session): Remark[] {
  const final = finalGatesOf(session);
  const gates = final.length > 0 ? final : (lastCompleted(session)?.proof?.gates ?? []);
  return gates
    .filter(({ compared }) => compared)
    .map(({ name, command, failures = [], failure_count: total = failures.length }) => {
      const named = failures.slice(0, FAILURES_NAMED);
      const more = total > named.length ? `, and ${total - named.length} more` : '';
      const which = named.length > 0 ? `: ${named.map(oneLine).join('; ')}${more}` : '';
      return { by: 'tools', text: `${sentence(`The gate ${name} still fails${which}`)} To see it:`, code: command };
    });
}

export function leftOf(session: Session): Group[] {
  const { batches, interludes, notes } = session;
  const scouted = interludes.filter(({ kind }) => kind === 'scout');
  const settled = new Set(scouted.map(({ item }) => item));
  const noted = new Map(
    notes.flatMap(({ kind, text, batch }) => (kind === 'scout' ? [[scoutItemId(text), batch]] : [])),
  );
  return groupsOf({
    Batches: batches
      .filter((batch) => !isDone(batch))
      .map((batch) => {
        const standing =
          batch.status === 'blocked' ? (batch.unfinished ? 'unfinished' : 'blocked') : whyLeft(session, batch);
        const tasks = batch.scope.tasks.length > 0 ? ` Its tasks: ${listSome(batch.scope.tasks.map(oneLine), 5)}` : '';
        return {
          by: 'tools',
          batch: batch.id,
          namesBatch: true,
          text: `${sentence(`${titleOf(batch)} is ${standing}`)}${tasks}`,
        };
      }),
    'Failing since before the run': oldFailures(session),
    'Feedback that was deferred': commentsAnswered(session, (as) => as === 'deferred'),
    'Put off by the plan': [...batches, { id: null, scope: { carried: session.plan_carried } }].flatMap(
      ({ id, scope }) =>
        scope.carried
          .filter(({ kind }) => kind !== 'manual')
          .map(({ text }): Remark => ({ by: 'plan', batch: id, text })),
    ),
    'Noticed on the way': [
      ...scouted.filter(({ left }) => left).map(({ summary }): Remark => ({ by: 'agent', text: summary })),
      ...undoneScoutItems(session)
        .filter((text) => !settled.has(scoutItemId(text)))
        .map((text): Remark => ({ by: 'agent', batch: noted.get(scoutItemId(text)), text })),
    ],
  });
}
