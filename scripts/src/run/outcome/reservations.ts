// What keeps the answer from a plain "Yes", each in one sentence, the gravest first. Pure.
import type { Batch } from '../../schemas/batch';
import type { GateProof } from '../../schemas/gate-proof';
import type { Session } from '../../schemas/session';
import { count, listSome, sentence } from '../../system/strings';
import { describeSetAside } from '../requirements/gate-baseline';
import { ciCaveat } from '../requirements/pull-request-missing';
import { titleOf } from '../session/batches';
import { amendmentsOf } from './concerns/batches';
import { excusedChecks } from './concerns/feedback';
import { branchShortfalls, findingsLeft, unreviewedInterludes } from './concerns/reviews';
import { isOverridden, standingWaivers, weakeningsIn } from './concerns/waivers';
import { type Standing, skippedByAgent, standingOf, strandedBatches } from './standing';

type Sentence = string | false | undefined;

const RUNS_NO_TESTS = ['lint', 'format', 'typecheck', 'build'];
const BATCHES_NAMED = 8;

const unique = (names: string[]): string[] => [...new Set(names)];
const named = (lead: string, names: string[]): Sentence =>
  names.length > 0 && `${lead}: ${listSome(unique(names), 8)}.`;

/** "Batch 2 is …", "Batches 2 and 3 are …" or "12 batches are …" */
export function about(batches: Batch[], rest: string, [one, many] = ['is', 'are']): string | false {
  const ids = batches.map(({ id }) => id);
  if (ids.length <= 1) return ids.length === 1 && `Batch ${ids[0]} ${one} ${rest}`;
  const list = `Batches ${ids.slice(0, -1).join(', ')} and ${ids.at(-1)}`;
  return `${ids.length > BATCHES_NAMED ? `${ids.length} batches` : list} ${many} ${rest}`;
}

export const finalGatesOf = ({ outcome, interludes }: Session): GateProof[] =>
  (outcome?.ready && interludes.findLast(({ kind }) => kind === 'ready')?.gates) || [];

const batchesWhere = (session: Session, holds: (standing: Standing) => boolean): Batch[] =>
  session.batches.filter((batch) => holds(standingOf(session, batch)));

function ofTheWork(session: Session): Sentence[] {
  const faults =
    findingsLeft(session).filter(({ severity }) => severity === 'blocking').length + branchShortfalls(session).length;
  const withEvidence = (level: Standing['evidence']): Batch[] =>
    batchesWhere(session, ({ evidence }) => evidence === level);
  return [
    faults > 0 && `${count(faults, 'blocking finding')} of a review ${faults > 1 ? 'are' : 'is'} not fixed.`,
    about(
      batchesWhere(session, ({ hasUnexplainedChange }) => hasUnexplainedChange),
      'behaviour that tests had pinned, and nothing ties that to the plan.',
      ['changes', 'change'],
    ),
    about(withEvidence('untested'), 'untested: no test shows that the work was done.'),
    about(withEvidence('partly'), 'only partly tested.'),
    about(withEvidence('unmeasured'), 'unmeasured: it is not known whether a test notices the work.'),
    ...strandedBatches(session).map((batch) => `${titleOf(batch)} left unproved commits on the branch.`),
    named(
      "Commits that were not the run's, and that nobody reviewed, are on the branch",
      session.batches.flatMap(({ proof, outside_commits: commits }) =>
        proof ? [] : commits.map(({ commit }) => commit.slice(0, 12)),
      ),
    ),
    about(
      session.batches.filter(({ status, proof }) => status === 'complete' && !proof),
      'marked done from before this run, with no proof.',
    ),
  ];
}

function ofTheTests(session: Session): Sentence[] {
  const weakened = new Set(
    standingWaivers(session)
      .flatMap(weakeningsIn)
      .map(({ id }) => id),
  ).size;
  const replaced = amendmentsOf(session).filter(({ kind }) => kind === 'replaced').length;
  return [
    weakened > 0 &&
      `${count(weakened, 'weakening of a test or gate was', 'weakenings of tests or gates were')} allowed by a quote.`,
    replaced > 0 && `The agent replaced ${count(replaced, 'check')} of the plan.`,
  ];
}

function ofTheChecks(session: Session): Sentence[] {
  const gates = finalGatesOf(session);
  const red = gates.filter(({ status }) => status !== 'passed');
  const overridden = session.gate_overrides.filter(isOverridden);
  const names = (list: { name: string }[]): string[] => list.map(({ name }) => name);
  const earlier = standingWaivers(session)
    .flatMap(({ kind, covers }) => (kind === 'gate' ? covers.map(({ id }) => id) : []))
    .filter((name) => !names(red).includes(name));
  const ci = ciCaveat(session);
  return [
    named("The project's own gates that were turned off", names(overridden.filter(({ change }) => change === 'off'))),
    named("The project's own gates that were replaced", names(overridden.filter(({ change }) => change !== 'off'))),
    named('Still failing at the end, under a waiver', names(red.filter(({ compared }) => !compared))),
    ...red.filter(({ compared }) => compared).map((gate) => sentence(`The gate ${describeSetAside(gate)}`)),
    named(
      'Not in a clone of the branch, though the gates may need it',
      session.missing_from_clones.map(({ path }) => path),
    ),
    named('Waived on the way', earlier),
    named(
      'Failed on GitHub, and excused by the agent',
      excusedChecks(session).map(({ source }) => source),
    ),
    session.outcome !== null && ci && sentence(ci),
    ...(session.outcome ? unheardAtEnd(session) : []),
    gates.length > 0 &&
      gates.every(({ kind, totals }) => RUNS_NO_TESTS.includes(kind) && !totals) &&
      'None of the gates runs tests.',
  ];
}

/** A revision has heard from the pull request since. */
const unheardAtEnd = ({ events, revisions }: Session): string[] =>
  events
    .filter(({ kind, at }) => kind === 'unheard' && at >= (revisions.at(-1)?.at ?? ''))
    .map(({ text, batch }) => sentence(`When ${batch ? `batch ${batch}` : 'the run'} ended: ${text}`));

const ofTheReviews = (session: Session): Sentence[] => [
  about(
    batchesWhere(session, ({ isSelfReviewed }) => isSelfReviewed),
    'self-reviewed: no reviewer but the author is on record.',
  ),
  named(
    'Changed after the last batch, with no review',
    unreviewedInterludes(session).flatMap(({ kind, files }) => (kind === 'ready' ? files : [])),
  ),
];

function ofThePlan(session: Session): Sentence[] {
  const tally = (kind: string, many?: string): string[] => {
    const n = session.plan_dropped.filter((dropped) => dropped.kind === kind).length;
    return n > 0 ? [count(n, kind, many)] : [];
  };
  const carried = amendmentsOf(session).filter(({ kind }) => kind === 'carried').length;
  return [
    named('Dropped from the plan during the run', [
      ...tally('batch', 'batches'),
      ...tally('check'),
      ...tally('criterion', 'criteria'),
      ...tally('task'),
    ]),
    carried > 0 && `The agent left ${count(carried, 'criterion', 'criteria')} for you to check.`,
    about(skippedByAgent(session), "skipped, on the agent's word."),
    session.plan_unapproved && 'An agent wrote the plan and its criteria, and you have not approved them.',
  ];
}

const ofEarlierNights = ({ earlier_reservations: earlier }: Session): Sentence[] =>
  earlier.map(({ run, text }) => `From run ${run}, whose work is on this branch too: ${text}`);

const gathered = (session: Session, topics: ((session: Session) => Sentence[])[]): string[] =>
  topics.flatMap((of) => of(session)).flatMap((text) => text || []);

export const reservationsOf = (session: Session): string[] =>
  gathered(session, [ofTheWork, ofTheTests, ofTheChecks, ofTheReviews, ofThePlan, ofEarlierNights]);

/** For a run that is built on these. Their gates and CI are left out, as its own are run on the whole branch. */
export const inheritedReservations = (nights: Session[]): Session['earlier_reservations'] =>
  nights.flatMap((night) => {
    const unready = night.outcome?.ready
      ? []
      : [sentence(`It ended not ready: ${listSome(night.outcome?.reasons ?? [])}`)];
    const texts = [...unready, ...gathered(night, [ofTheWork, ofTheTests, ofTheReviews, ofThePlan])];
    return texts.map((text) => ({ run: night.session_id, text }));
  });
