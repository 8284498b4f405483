// "Can I merge this?" Pure: the report, `status` and the notifications all give this answer.
import type { Answer } from '../../report/model';
import type { Batch } from '../../schemas/batch';
import type { Session } from '../../schemas/session';
import { count, listSome, sentence, shellWord } from '../../system/strings';
import { isDone } from '../session/batches';
import type { Delivery } from './delivery';
import type { Recheck } from './recheck';
import { about, finalGatesOf, reservationsOf } from './reservations';

type Aftermath = Delivery & { recheck?: Recheck };
type Verdict = Omit<Answer, 'progress'>;

const STATES: Record<Session['state'], string> = {
  running: 'Under way',
  paused: 'Paused for you',
  stopped: 'The run has stopped',
  finishing: 'The run is ending',
  finished: 'The run has ended',
};

const present = (...texts: (string | false | undefined)[]): string[] => texts.flatMap((text) => text || []);

function progressOf({ batches }: Session): string {
  const tally = (status: Batch['status']): number => batches.filter((batch) => batch.status === status).length;
  const others = (['blocked', 'skipped'] as const).filter(tally).map((status) => `, ${tally(status)} ${status}`);
  return `${tally('complete')} of ${count(batches.length, 'batch', 'batches')} complete${others.join('')}`;
}

export function unpushedWarning({ remote, branch }: Session, delivery: Delivery | undefined): string | undefined {
  if (!delivery?.isUnpushed) return undefined;
  const push = `git push ${shellWord(remote ?? '')} ${shellWord(branch)}`;
  return `The last commits are not pushed, so the remote does not have what is described here. Run: ${push}`;
}

function whereabouts(session: Session, delivery: Aftermath | undefined): string[] {
  if (session.no_commit) return ['Nothing was committed, as you asked: the work is in the working files.'];
  if (delivery?.isGone) return ['The branch is gone, perhaps merged. This is how it stood when the run ended.'];
  return present(unpushedWarning(session, delivery));
}

function baseNews({ base }: Session): string[] {
  if (!base || base.conflicts.length > 0) return [];
  return present(
    base.new_commits > 0 && `${base.name} has moved on by ${count(base.new_commits, 'commit')}, without conflict.`,
    !base.is_fetched && `${base.name} could not be fetched, so it may have moved further than is known here.`,
  );
}

function answerSoFar(session: Session): Verdict {
  const isStopped = session.state === 'stopped';
  const stop = isStopped ? session.events.findLast(({ kind }) => kind === 'stop') : undefined;
  const open = session.batches.filter(({ status }) => status === 'in_progress');
  const points = present(
    stop && sentence(`It stopped for this reason: ${stop.text}`),
    about(open, 'begun, and not yet proved.'),
    session.state !== 'running' && 'To go on, run: elves resume',
    ...reservationsOf(session),
  );
  return { tone: isStopped ? 'care' : 'quiet', word: 'Not yet', headline: STATES[session.state], points };
}

function afterChanges(session: Session, { changedSinceProof, recheck }: Aftermath): Verdict {
  const files = listSome(changedSinceProof, 8);
  const headline = 'The branch has changed since it was proved';
  if (!recheck) {
    const point = `Changed since the gates last ran: ${files}. Run them again: elves gates run (on ${session.branch}, with all committed)`;
    return { tone: 'care', word: 'Not on this proof', headline, points: [point] };
  }
  const waived = finalGatesOf(session).flatMap(({ name, status }) => (status === 'passed' ? [] : name));
  const broken = recheck.failed.filter((name) => !waived.includes(name));
  const since = `Changed since the run ended, with no review: ${files}.`;
  if (broken.length > 0)
    return { tone: 'bad', word: 'No', headline, points: [`Failing now: ${listSome(broken, 8)}.`, since] };
  const passed = `Run again, and passing: ${listSome(recheck.passed, 8) || 'no gate'}.`;
  return {
    tone: 'care',
    word: 'With care',
    headline: 'Changed since the run, and the gates were run again',
    points: [since, passed],
  };
}

/** Why the branch is not to be merged on this run's word, if that is so. */
function objectionAtEnd(session: Session, delivery: Aftermath | undefined): Verdict | undefined {
  const { outcome, base, batches, interludes } = session;
  const conflict =
    base?.conflicts.length &&
    `It conflicts with ${base.name} in ${listSome(base.conflicts, 8)}. To have that merged in and proved, run: elves revise`;
  if (!outcome?.ready) {
    const reasons = (outcome?.reasons ?? []).map((reason) => sentence(`Not ready: ${reason}`));
    const headline = conflict ? `The branch is not ready, and conflicts with ${base.name}` : 'The branch is not ready';
    return { tone: 'bad', word: 'No', headline, points: present(...reasons, conflict || undefined) };
  }
  if (delivery?.changedSinceProof.length) return afterChanges(session, delivery);
  if (conflict)
    return {
      tone: 'bad',
      word: 'Not as it stands',
      headline: `The branch conflicts with ${base.name}`,
      points: [conflict],
    };
  if (batches.every(({ status }) => status !== 'complete') && interludes.every(({ files }) => files.length === 0))
    return { tone: 'bad', word: 'Nothing to merge', headline: 'This run completed no batch', points: [] };
  if (finalGatesOf(session).length > 0) return undefined;
  const headline = 'Finished but unproven, as the project has no gates';
  const warning = 'No test, build or linter was run on the branch as a whole.';
  return { tone: 'care', word: 'Only if you test it', headline, points: [warning] };
}

function answerAtEnd(session: Session, delivery: Aftermath | undefined): Verdict {
  const undone = session.batches.filter((batch) => !isDone(batch));
  const reservations = reservationsOf(session);
  const points = present(
    ...whereabouts(session, delivery),
    ...reservations,
    about(undone, 'not done.'),
    ...baseNews(session),
    session.built_on.length > 0 &&
      `The branch also holds the work of run ${listSome(session.built_on, 8)}, and this answer covers it.`,
  );
  const objection = objectionAtEnd(session, delivery);
  if (objection) return { ...objection, points: [...objection.points, ...points] };
  const caution = delivery?.isUnpushed ? 'Push it first' : reservations.length > 0 ? 'With care' : undefined;
  if (undone.length > 0) {
    const headline = `Partly done; what is on the branch is ready for your review${caution ? ', with reservations' : ''}`;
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

export const answerOf = (session: Session, delivery?: Aftermath): Answer => ({
  ...(session.outcome ? answerAtEnd(session, delivery) : answerSoFar(session)),
  progress: progressOf(session),
});
