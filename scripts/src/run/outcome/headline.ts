// "Can I merge this?" Pure: the report, `status` and the notifications all give this answer.
import type { Answer } from '../../report/model';
import type { Batch } from '../../schemas/batch';
import type { GateProof } from '../../schemas/gate-proof';
import type { Session } from '../../schemas/session';
import { count, listSome, sentence, shellWord } from '../../system/strings';
import { isDone, titleOf } from '../session/batches';
import { excusedChecks, skippedByAgent, strandedBatches } from './attention';
import type { Delivery } from './delivery';

const RUNS_NO_TESTS = ['lint', 'format', 'typecheck', 'build'];

const STATES: Record<Session['state'], string> = {
  running: 'Under way',
  paused: 'Paused for you',
  stopped: 'The run has stopped',
  finishing: 'The run is ending',
  finished: 'The run has ended',
};

const BATCHES_NAMED = 8;

/** "Batch 2 is", "Batches 2 and 3 are" or "12 batches are" */
function subject(batches: Batch[]): string {
  const ids = batches.map(({ id }) => id);
  if (ids.length > BATCHES_NAMED) return `${ids.length} batches are`;
  return ids.length === 1 ? `Batch ${ids[0]} is` : `Batches ${ids.slice(0, -1).join(', ')} and ${ids.at(-1)} are`;
}

const about = (batches: Batch[], rest: string): string[] => (batches.length > 0 ? [`${subject(batches)} ${rest}`] : []);

function progressOf({ batches }: Session): string {
  const tally = (status: Batch['status']): number => batches.filter((batch) => batch.status === status).length;
  const others = (['blocked', 'skipped'] as const).filter(tally).map((status) => `, ${tally(status)} ${status}`);
  return `${tally('complete')} of ${count(batches.length, 'batch', 'batches')} complete${others.join('')}`;
}

export const finalGatesOf = ({ outcome, interludes }: Session): GateProof[] =>
  (outcome?.ready && interludes.findLast(({ kind }) => kind === 'ready')?.gates) || [];

function whereabouts({ no_commit, remote, branch }: Session, delivery: Delivery | undefined): string[] {
  if (no_commit) return ['Nothing was committed, as you asked: the work is in the working files.'];
  if (delivery?.isGone) return ['The branch is gone, perhaps merged. This is how it stood when the run ended.'];
  if (!delivery?.isUnpushed) return [];
  const push = `git push ${shellWord(remote ?? '')} ${shellWord(branch)}`;
  return [`The last commits are not pushed, so the remote does not have what is described here. Run: ${push}`];
}

/** What the gates' green does not say. */
function reservationsOf(session: Session): string[] {
  const { batches, waivers, events, interludes } = session;
  const late = [...new Set(interludes.flatMap(({ kind, files }) => (kind === 'ready' ? files : [])))];
  const gates = finalGatesOf(session);
  const red = gates.filter(({ status }) => status !== 'passed').map(({ name }) => name);
  const covered = (kind: string): string[] => [
    ...new Set(waivers.filter((waiver) => waiver.kind === kind).flatMap(({ covers }) => covers.map(({ id }) => id))),
  ];
  const earlier = covered('gate').filter((name) => !red.includes(name));
  const tests = covered('integrity').length;
  const checks = [...new Set(excusedChecks(session).map(({ source }) => source))];
  const runsNoTests = gates.length > 0 && gates.every(({ kind, totals }) => RUNS_NO_TESTS.includes(kind) && !totals);
  return [
    red.length > 0 && `Still failing at the end, under a waiver: ${listSome(red, 8)}.`,
    earlier.length > 0 && `Waived on the way: ${listSome(earlier, 8)}.`,
    tests > 0 && `${count(tests, 'change to a test was', 'changes to tests were')} allowed by a quote from you.`,
    checks.length > 0 && `Failed on GitHub, and excused by the agent: ${listSome(checks, 8)}.`,
    late.length > 0 && `${count(late.length, 'file')} changed after the last batch, with no review.`,
    ...events.filter(({ kind }) => kind === 'unheard').map(({ text }) => sentence(`When the run ended: ${text}`)),
    runsNoTests && 'None of the gates runs tests.',
    ...about(
      batches.filter(({ status, proof }) => status === 'complete' && !proof),
      'marked done from before this run, with no proof.',
    ),
    ...about(skippedByAgent(session), "skipped, on the agent's word."),
    ...strandedBatches(session).map((batch) => `${titleOf(batch)} left unproved commits on the branch.`),
  ].filter((point) => point !== false);
}

function answerSoFar(session: Session): Omit<Answer, 'progress'> {
  const isStopped = session.state === 'stopped';
  const stop = isStopped ? session.events.findLast(({ kind }) => kind === 'stop') : undefined;
  const open = session.batches.filter(({ status }) => status === 'in_progress');
  const points = [
    ...(stop ? [sentence(`It stopped for this reason: ${stop.text}`)] : []),
    ...about(open, 'begun, and not yet proved.'),
    ...(session.state === 'running' ? [] : ['To go on, run: elves resume']),
  ];
  return { tone: isStopped ? 'care' : 'quiet', word: 'Not yet', headline: STATES[session.state], points };
}

function answerAtEnd(session: Session, delivery: Delivery | undefined): Omit<Answer, 'progress'> {
  const undone = session.batches.filter((batch) => !isDone(batch));
  const reservations = reservationsOf(session);
  const points = [...whereabouts(session, delivery), ...about(undone, 'not done.'), ...reservations];
  const changed = delivery?.changedSinceProof ?? [];
  if (!session.outcome?.ready) {
    const reasons = (session.outcome?.reasons ?? []).map((reason) => sentence(`Not ready: ${reason}`));
    return { tone: 'bad', word: 'No', headline: 'The branch is not ready', points: [...reasons, ...points] };
  }
  if (changed.length > 0) {
    const since = `Changed since the gates last ran: ${listSome(changed, 8)}. Run them again: elves gates run`;
    const headline = 'The branch has changed since it was proved';
    return { tone: 'care', word: 'Not on this proof', headline, points: [since, ...points] };
  }
  if (
    session.batches.every(({ status }) => status !== 'complete') &&
    session.interludes.every(({ files }) => files.length === 0)
  )
    return { tone: 'bad', word: 'Nothing to merge', headline: 'This run completed no batch', points };
  if (finalGatesOf(session).length === 0) {
    const headline = 'Finished but unproven, as the project has no gates';
    const warning = 'No test, build or linter was run on the branch as a whole.';
    return { tone: 'care', word: 'Only if you test it', headline, points: [warning, ...points] };
  }
  const caution = delivery?.isUnpushed ? 'Push it first' : reservations.length > 0 ? 'With care' : undefined;
  if (undone.length > 0) {
    const headline = 'Partly done; what is on the branch is ready for your review';
    return { tone: 'care', word: caution ?? 'Yes, but it is not the whole plan', headline, points };
  }
  if (caution) return { tone: 'care', word: caution, headline: 'Ready for your review, with reservations', points };
  return {
    tone: 'good',
    word: session.no_commit ? 'Once you commit it' : 'Yes',
    headline: 'Ready for your review',
    points,
  };
}

export const answerOf = (session: Session, delivery?: Delivery): Answer => ({
  ...(session.outcome ? answerAtEnd(session, delivery) : answerSoFar(session)),
  progress: progressOf(session),
});
