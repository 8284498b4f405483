// Failures that were there before any work are set aside. Only new ones hold a batch.
import { type Basis, type Comparison, compareRuns, withoutFixed } from '../../gates/compare';
import { isSameCommand } from '../../gates/folder';
import type { GateResult } from '../../gates/types';
import type { Batch } from '../../schemas/batch';
import type { GateProof } from '../../schemas/gate-proof';
import type { Session } from '../../schemas/session';
import { count } from '../../system/strings';
import { isInSight } from '../session/lane-stage';

/** What has been proved of this command since the start, oldest first. */
function proofsSince({ batches, interludes }: Session, command: string, batch?: Batch): GateProof[] {
  const proofs = [
    ...batches.flatMap(({ proof, completed_at: at }) => (proof && isInSight(batch, at) ? proof.gates : [])),
    ...interludes.flatMap(({ gates, at }) => (isInSight(batch, at) ? gates : [])),
  ];
  return proofs.filter((gate) => gate.command === command).sort((a, b) => (a.at ?? '').localeCompare(b.at ?? ''));
}

/** The gate's failure at the start, unless it has been proved green since: then a failure is this run's own. */
export function redAtStart(session: Session, name: string, batch?: Batch): GateProof | undefined {
  const red = session.baseline.find((gate) => gate.name === name && gate.status === 'failed');
  return red && !proofsSince(session, red.command, batch).some(({ status }) => status === 'passed') ? red : undefined;
}

/**
 * The red gate that a result is measured against: its own, or for a criterion's check one whose whole suite it runs.
 * A check of a few tests is there to see those pass, whether or not they failed at the start.
 */
export function baselineOf(
  session: Session,
  { name, command, totals }: Pick<GateResult, 'name' | 'command' | 'totals'>,
  batch?: Batch,
): GateProof | undefined {
  const runsAllOf = (gate: GateProof): boolean =>
    isSameCommand(gate.command, command) || Boolean(gate.totals?.passed && totals && totals.total >= gate.totals.total);
  const own = session.baseline.find((gate) => gate.name === name);
  const candidates = own ? [own] : session.baseline.filter(runsAllOf);
  return candidates.find((gate) => redAtStart(session, gate.name, batch));
}

/** A failure that was fixed during the run is new if it comes back. Undefined where there is nothing to compare. */
export function compareWithStart(session: Session, result: GateResult, batch?: Batch): Comparison | undefined {
  const red = baselineOf(session, result, batch);
  const { fingerprint, totals } = result;
  if (!red?.fingerprint || !fingerprint) return undefined;
  const fixed = proofsSince(session, red.command, batch).findLast((proof) => proof.fixed)?.fixed;
  // A narrower command need not count its tests as the full one does.
  const counted = isSameCommand(red.command, result.command) ? red.totals : undefined;
  return compareRuns({ fingerprint: withoutFixed(red.fingerprint, fixed), totals: counted }, { fingerprint, totals });
}

const old = (failures = 0): string => `${count(failures, 'failure')} from before the run`;

const SET_ASIDE: Record<Basis, (failures?: number) => string> = {
  failures: (failures) => `no new failures; ${old(failures)} set aside`,
  count: (failures) => `${old(failures)}, set aside by their number: a new one could be among them`,
  early: (failures) => `${old(failures)}, set aside; it stops at them, so not all of its tests ran`,
  output: () =>
    'fails with the same output as before the run, set aside; its failures cannot be read, so a new one could be hidden',
  none: () => 'was red before the run, and is waived; its failures were not compared',
};

/** One sentence on a gate or a check whose failures were set aside, which says how far that can be trusted. */
export function describeSetAside(proof: Pick<GateProof, 'name' | 'compared' | 'failure_count' | 'cannot_run'>): string {
  const { name, compared = 'none', failure_count, cannot_run } = proof;
  return `${name}: ${cannot_run ? 'cannot run, as before the run, so it proves nothing' : SET_ASIDE[compared](failure_count)}`;
}
