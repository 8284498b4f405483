// The numbers of a run and of a batch, in words.
import type { Fact, GateLine } from '../../report/model';
import type { GateProof } from '../../schemas/gate-proof';
import type { Session } from '../../schemas/session';
import type { Spend } from '../../schemas/supervision';
import { formatDuration, MINUTE, SECOND } from '../../system/clock';
import { count, listSome } from '../../system/strings';
import { finalGatesOf } from '../outcome/reservations';
import { challengeOf, evidenceOf } from '../requirements/evidence';
import { timeLeft, workingTime } from '../session/pacing';

const sum = (numbers: number[]): number => numbers.reduce((total, n) => total + n, 0);
const compact = new Intl.NumberFormat('en', { notation: 'compact' });

export function gateLineOf({ name, command, status, seconds, within, totals, compared }: GateProof): GateLine {
  const tests = totals && `${totals.passed} of ${count(totals.total - totals.skipped, 'test')} passing`;
  const skipped = totals?.skipped && `${totals.skipped} skipped`;
  const time = seconds !== undefined && (seconds < 1 ? 'under 1s' : formatDuration(seconds * SECOND));
  const isOld = compared !== undefined && compared !== 'none';
  return {
    name,
    command,
    status: isOld ? 'set aside' : status,
    result: [tests, skipped, within ? `as part of ${within}` : time].filter(Boolean).join(', '),
  };
}

export function spendFact(given: (Spend | undefined)[]): Fact[] {
  const spends = given.filter((spend) => spend !== undefined);
  if (spends.length === 0) return [];
  const costs = spends.flatMap(({ cost_usd: cost }) => cost ?? []);
  const tokens = sum(spends.map((spend) => spend.input_tokens + spend.output_tokens));
  const invocations = sum(spends.map((spend) => spend.invocations));
  const calls = count(invocations, 'agent call');
  const used = `${compact.format(tokens)} tokens`;
  if (costs.length === 0 && tokens === 0)
    return [{ label: 'Agent calls', value: String(invocations), note: 'no cost was reported' }];
  if (costs.length === 0) return [{ label: 'Cost', value: used, note: calls }];
  const value = `${costs.length < spends.length ? 'over ' : ''}$${sum(costs).toFixed(2)}`;
  return [{ label: 'Cost', value, note: `${used}, ${calls}` }];
}

/** Gates may run the same tests, so their counts are never added up. */
function testsFact(session: Session): Fact[] {
  const counting = finalGatesOf(session).flatMap(({ name, totals }) => (totals ? { name, passed: totals.passed } : []));
  const [largest, other] = counting.sort((a, b) => b.passed - a.passed);
  if (!largest) return [];
  const before = session.baseline.find(({ name }) => name === largest.name)?.totals?.passed;
  const notes = [other && `in the gate ${largest.name}`, before !== undefined && `${before} at the start`];
  return [{ label: 'Tests passing', value: String(largest.passed), note: notes.filter(Boolean).join('; ') }];
}

function faultsFact({ batches }: Session): Fact[] {
  const withCode = batches.filter((batch) => batch.proof && !batch.done_with && evidenceOf(batch) !== 'no-code');
  const tallies = withCode.flatMap((batch) => challengeOf(batch)?.faults ?? []);
  const unreached = withCode.filter((batch) => {
    const { noticed = 0, unnoticed = 0 } = challengeOf(batch)?.faults ?? {};
    return noticed + unnoticed === 0;
  });
  const ids = unreached.flatMap(({ id, together }) => [id, ...together].map(String));
  const where = ids.length > 0 ? `; none tried in ${ids.length > 1 ? 'batches' : 'batch'} ${listSome(ids)}` : '';
  const noticed = sum(tallies.map((tally) => tally.noticed));
  const tried = noticed + sum(tallies.map(({ unnoticed }) => unnoticed));
  const untried = sum(tallies.map((tally) => tally.untried));
  const note = `noticed by the tests${untried > 0 ? `; ${untried} more not tried` : ''}${where}`;
  return tried > 0 ? [{ label: 'Planted faults', value: `${noticed} of ${tried}`, note }] : [];
}

/** Only batches that were both estimated and proved, so that like is compared with like. */
function estimateFact({ batches }: Session, end: number): Fact[] {
  const timed = batches.filter(({ proof, scope }) => proof && scope.estimate_minutes);
  if (timed.length === 0) return [];
  const planned = sum(timed.map(({ scope }) => (scope.estimate_minutes ?? 0) * MINUTE));
  const value = formatDuration(sum(timed.map((batch) => workingTime(batch, end))));
  const note = `${formatDuration(planned)} planned, for ${count(timed.length, 'batch', 'batches')}`;
  return [{ label: 'Against the plan', value, note }];
}

export function figuresOf(session: Session, end: number): Fact[] {
  const { batches, interludes, outcome } = session;
  const left = timeLeft(session, end);
  const margin =
    left < 0
      ? `${formatDuration(-left)} past the deadline`
      : `${formatDuration(left)} ${outcome ? 'to spare' : 'left'}`;
  const files = new Set([...batches.map(({ proof }) => proof), ...interludes].flatMap((work) => work?.files ?? []));
  return [
    {
      label: outcome ? 'Took' : 'So far',
      value: formatDuration(end - Date.parse(session.started_at)),
      note: Number.isFinite(left) ? margin : 'no deadline',
    },
    ...estimateFact(session, end),
    {
      label: 'Files worked on',
      value: String(files.size),
      note: 'in completed work',
    },
    ...testsFact(session),
    ...faultsFact(session),
    ...spendFact([session.spend, ...batches.map(({ spend }) => spend)]),
  ];
}
