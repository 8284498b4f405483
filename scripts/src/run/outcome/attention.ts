// What in a run needs the person's eyes. The log, the closing summary and the report all draw on it.
import type { Remark, Tone } from '../../report/model';
import { placeOf } from '../../review/rounds';
import type { Batch } from '../../schemas/batch';
import type { EventKind, RunEvent } from '../../schemas/event';
import type { Waiver } from '../../schemas/gate-proof';
import type { ReviewComment, Session } from '../../schemas/session';
import { count, listSome, sentence } from '../../system/strings';
import { titleOf } from '../session/batches';

/** The most pressing first. A label stands before a text that does not say what kind of thing it is. */
export const CONCERNS = {
  blocked: { heading: 'Blocked batches', tone: 'bad' },
  waiver: { heading: 'Waived gates', tone: 'care' },
  'changed-test': { heading: 'Changed tests', tone: 'care' },
  unproved: { heading: 'Work with less than full proof', tone: 'care' },
  warn: { heading: "The judge's warnings", tone: 'care' },
  'review-warning': { heading: 'Warnings from review', tone: 'care', label: 'Review warning' },
  deviation: { heading: 'Deviations from the plan', tone: 'care', label: 'Deviation' },
  denied: { heading: 'Denied commands', tone: 'care' },
  course: { heading: 'Changes of course', tone: 'quiet' },
  feedback: { heading: 'Feedback not acted on', tone: 'quiet' },
  instruction: { heading: 'Instructions recorded as yours', tone: 'quiet', label: 'Recorded as your instruction' },
  decision: { heading: 'Decisions made for you', tone: 'quiet', label: 'Decision' },
  proposal: { heading: 'Proposals', tone: 'quiet', label: 'Proposal' },
  manual: { heading: 'Checks to make by hand', tone: 'quiet', label: 'Check by hand' },
  risk: { heading: 'Risks that the plan named', tone: 'quiet', label: 'Risk in the plan' },
  conditions: { heading: 'Conditions on the night', tone: 'quiet' },
} satisfies Record<string, { heading: string; tone: Tone; label?: string }>;

export interface Concern extends Remark {
  kind: keyof typeof CONCERNS;
}

/** Null for an event that is only history, or that is told through its batch. */
const EVENT_CONCERNS: Record<EventKind, Concern['kind'] | null> = {
  block: null,
  checkpoint: null,
  'contract-narrowed': 'course',
  denied: 'denied',
  install: 'conditions',
  'order-overridden': 'course',
  outage: 'conditions',
  'plan-edited': 'course',
  records: 'conditions',
  repair: 'conditions',
  restart: null,
  resume: null,
  'review-reversed': 'course',
  revise: null,
  rollback: 'course',
  'run-control': 'course',
  'set-aside': 'conditions',
  skip: null,
  split: 'course',
  stalled: 'conditions',
  stop: null,
  stranded: 'unproved',
  stranger: 'feedback',
  takeover: 'conditions',
  unheard: null,
  wait: null,
};

const GROUNDS: Record<Waiver['grounds'], string> = {
  'red-at-start': 'it was failing before the run began',
  flaky: 'it has both failed and passed on the same content',
  plan: 'the plan says',
  instruction: 'you said, as the agent recorded it,',
};

const BETWEEN = { entropy: 'in an entropy check', scout: 'while scouting', ready: 'after the last batch' };

function waiverFacts({ kind, covers, grounds, quote, failures }: Waiver): string {
  const what = covers.map(({ text }) => text).join('; ');
  const because = sentence(`because ${GROUNDS[grounds]}${quote ? ` "${quote}"` : ''}`);
  if (kind === 'integrity') return `${sentence(what)} The change was allowed ${because}`;
  return `The gate ${what} failed, and was waived ${because}${failures.length > 0 ? ` It excuses: ${sentence(listSome(failures, 5))}` : ''}`;
}

export const describeWaiver = (waiver: Waiver): string => `${waiverFacts(waiver)} Reason: ${sentence(waiver.why)}`;

export const excusedChecks = ({ review_comments: comments }: Session): ReviewComment[] =>
  comments.filter(({ type, disposition }) => type === 'check' && disposition !== 'fixed');

function batchesWith({ events, batches }: Session, event: EventKind): Batch[] {
  const ids = new Set(events.filter(({ kind }) => kind === event).map(({ batch }) => batch));
  return batches.filter(({ id }) => ids.has(id));
}

/** Blocked batches whose commits could not be taken off the branch. */
export const strandedBatches = (session: Session): Batch[] =>
  batchesWith(session, 'stranded').filter(({ proof }) => !proof);

/** Any other skipped batch was set aside by the plan. */
export const skippedByAgent = (session: Session): Batch[] =>
  batchesWith(session, 'skip').filter(({ status }) => status === 'skipped');

function concernsOfBatch(batch: Batch, agentsSkips: Batch[]): Concern[] {
  const { status, proof, reason, kept_refs: kept } = batch;
  const title = titleOf(batch);
  const concerns: Concern[] = [];
  if (status === 'blocked') {
    const text = `${title} is blocked. The reason given: ${sentence(reason ?? 'none')}`;
    const work = kept.length > 0 && { text: `${text} Its work is kept on:`, code: kept.join(' ') };
    concerns.push({ kind: 'blocked', by: 'tools', text, ...work });
  }
  if (agentsSkips.includes(batch))
    concerns.push({ kind: 'course', by: 'tools', text: `${title} was skipped.`, said: reason });
  else if (status === 'skipped')
    concerns.push({
      kind: 'course',
      by: 'tools',
      text: sentence(`${title} was skipped${reason ? `: ${reason}` : ''}`),
    });
  if (status === 'complete' && !proof)
    concerns.push({ kind: 'unproved', by: 'tools', text: `${title} was marked done before this run, with no proof.` });
  if (proof?.gates.length === 0)
    concerns.push({ kind: 'unproved', by: 'tools', text: `${title} is unproven: the project had no gates.` });
  for (const finding of (proof && batch.reviews.at(-1)?.findings) ?? [])
    if (finding.severity === 'warning')
      concerns.push({
        kind: 'review-warning',
        by: 'agent',
        text: finding.summary,
        code: placeOf(finding).slice(0, -2),
      });
  for (const { kind, text } of proof ? batch.scope.carried : [])
    if (kind === 'manual') concerns.push({ kind, by: 'plan', text });
  return concerns.map((concern) => ({ ...concern, batch: batch.id }));
}

function warnVerdicts(session: Session): Concern[] {
  const intentions = new Map(session.constitution?.intentions.map(({ id, text }) => [id, text]));
  const given = [...session.batches, { id: null, judgements: session.judgements }].flatMap(({ id, judgements }) =>
    judgements.flatMap(({ verdicts }) => verdicts.map((verdict) => ({ ...verdict, batch: id }))),
  );
  // A warning is answered by giving it again, so the later of two takes the place of the earlier.
  const warnings = given
    .filter(({ verdict }) => verdict === 'WARN')
    .map(({ intention, reason, answer, batch }): [string, Concern] => {
      const text = `WARN on "${intentions.get(intention)?.split('\n')[0] ?? intention}": ${sentence(reason)}`;
      return [text, { kind: 'warn', by: 'agent', batch, text, said: answer }];
    });
  return [...new Map(warnings).values()];
}

function partsOfEvent({
  text,
  fact,
  why,
  command,
  url,
  rule,
}: RunEvent): Pick<Remark, 'text' | 'code' | 'said' | 'url'> {
  if (rule) return { text: `The guard denied this (${rule}):`, code: command };
  return fact ? { text: sentence(fact), said: why, url } : { text };
}

function concernOfEvent(event: RunEvent): Concern[] {
  const kind = EVENT_CONCERNS[event.kind];
  return kind ? [{ kind, batch: event.batch, by: 'tools', ...partsOfEvent(event) }] : [];
}

/** The last answer to each comment, where it was one of these. */
export const commentsAnswered = ({ review_comments: all }: Session, as: (disposition: string) => boolean): Remark[] =>
  [...new Map(all.map((comment) => [comment.id, comment])).values()]
    .filter(({ type, disposition }) => type !== 'check' && as(disposition))
    .map(remarkOfComment);

function remarkOfComment(comment: ReviewComment): Remark {
  const { type, source, batch, summary, disposition, reason, url, fix_commit: commit } = comment;
  const what = type === 'check' ? `The check ${source} failed` : `${source || 'A reviewer'} wrote`;
  const quote = summary ? `${what}: "${sentence(summary)}"` : `${what}.`;
  const text = `${quote} Answered as ${disposition || 'nothing'}${commit ? ', in:' : '.'}`;
  return { text, by: 'tools', batch, code: commit?.slice(0, 12), said: reason ?? undefined, url };
}

function concernsOfRun({ batches, flakes, interludes, constitution, risks, set_aside }: Session): Concern[] {
  const seen = (kind: Concern['kind'], text: string, batch: number | null = null): Concern => ({
    kind,
    text,
    batch,
    by: 'tools',
  });
  const aside = Object.keys(set_aside);
  const selfReviewed = batches.filter(({ proof, reviews }) => proof && !reviews.at(-1)?.independent);
  const ids = listSome(
    selfReviewed.map(({ id }) => String(id)),
    8,
  );
  return [
    ...(ids
      ? [
          seen(
            'conditions',
            `No reviewer but the author is on record for ${selfReviewed.length > 1 ? 'batches' : 'batch'} ${ids}.`,
          ),
        ]
      : []),
    ...risks.map((text): Concern => ({ kind: 'risk', text, batch: null, by: 'plan' })),
    ...interludes
      .filter(({ files }) => files.length > 0)
      .map(({ kind, files }) =>
        seen('unproved', `Changed ${BETWEEN[kind]}, under the gates but with no review: ${listSome(files, 8)}`),
      ),
    ...flakes.map(({ batch, gate }) =>
      seen('conditions', `The gate ${gate} is flaky: it failed and then passed on the same content.`, batch),
    ),
    ...(constitution?.unfilled
      ? [seen('conditions', `${constitution.path} is an unfilled template, so nothing was judged by it.`)]
      : []),
    ...(aside.length > 0
      ? [seen('conditions', `Untracked at the start, and present while the gates ran: ${listSome(aside)}`)]
      : []),
  ];
}

function withoutRepeats(concerns: Concern[]): Concern[] {
  const seen = new Map<string, { concern: Concern; times: number }>();
  for (const concern of concerns) {
    const key = JSON.stringify(concern);
    seen.set(key, { concern, times: (seen.get(key)?.times ?? 0) + 1 });
  }
  return [...seen.values()].map(({ concern, times }) =>
    times > 1 ? { ...concern, text: `${count(times, 'time')}: ${concern.text}` } : concern,
  );
}

/** In the order of `CONCERNS`. */
export function concernsOf(session: Session): Concern[] {
  const order = Object.keys(CONCERNS);
  const skips = skippedByAgent(session);
  const declined = commentsAnswered(session, (as) => as !== 'fixed' && as !== 'deferred');
  return withoutRepeats([
    ...session.batches.flatMap((batch) => concernsOfBatch(batch, skips)),
    ...session.waivers.map((waiver): Concern => {
      const kind = waiver.kind === 'gate' ? 'waiver' : 'changed-test';
      return { kind, batch: waiver.batch, by: 'tools', text: waiverFacts(waiver), said: waiver.why };
    }),
    ...excusedChecks(session).map((check): Concern => ({ kind: 'waiver', ...remarkOfComment(check) })),
    ...declined.map((remark): Concern => ({ kind: 'feedback', ...remark })),
    ...warnVerdicts(session),
    ...concernsOfRun(session),
    ...session.events.flatMap(concernOfEvent),
    ...session.notes.flatMap(({ kind, batch, text }): Concern[] =>
      Object.hasOwn(CONCERNS, kind) ? [{ kind: kind as Concern['kind'], batch, text, by: 'agent' }] : [],
    ),
  ]).sort((a, b) => order.indexOf(a.kind) - order.indexOf(b.kind));
}
