// The gates as a run sees them: which apply now, running them, and what their results leave in the session.
import { resolveGates } from '../../gates/resolve';
import type { Gate, GateResult } from '../../gates/types';
import type { Batch } from '../../schemas/batch';
import type { GateProof } from '../../schemas/gate-proof';
import type { Session } from '../../schemas/session';
import { redact, redactAll } from '../../system/redact';
import type { LoadedSettings } from '../session/settings';
import { waiverFor } from './waiver-rules';

export type GateScope = 'batch' | 'full';

const MAX_NAMED_FAILURES = 2000;

export const loadGates = ({ root, settings, gateSources }: LoadedSettings & { root: string }): Promise<Gate[]> =>
  resolveGates(root, settings, gateSources);

/** Each gate with its narrower command, unless the full one has passed on this content already. */
export const narrowed = (gates: Gate[], full: GateResult[]): Gate[] =>
  gates.map((gate, i) =>
    gate.batch_command && full[i]?.status !== 'passed' ? { ...gate, command: gate.batch_command } : gate,
  );

/** The checks of a batch's criteria, each as a gate named after its criterion. */
export function checkGates({ settings }: LoadedSettings, batch: Batch | undefined): Gate[] {
  const timeout = settings.gate_timeout_seconds;
  return (batch?.contract?.criteria ?? []).flatMap(({ id, check }) =>
    check
      ? { name: id, kind: 'custom' as const, command: check, source: 'the contract', timeout_seconds: timeout }
      : [],
  );
}

export function proofOf(result: GateResult, waived = false): GateProof {
  const { name, kind, command, at, seconds, totals, failures } = result;
  const status = result.status === 'passed' ? 'passed' : waived ? 'waived' : 'failed';
  const named = status === 'passed' ? undefined : failures && redactAll(failures.slice(0, MAX_NAMED_FAILURES));
  return { name, kind, command: redact(command), status, at, seconds, totals, failures: named };
}

export const proofsOf = (session: Session, results: GateResult[], batch?: Batch): GateProof[] =>
  results.map((result) => proofOf(result, Boolean(waiverFor(session, result, batch))));
