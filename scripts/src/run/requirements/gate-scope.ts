// The gates as a run sees them: which apply now, running them, and what their results leave in the session.
import fs from 'node:fs';
import path from 'node:path';
import { failureCount, fixedSince } from '../../gates/compare';
import { placeGate } from '../../gates/folder';
import { resolveGates } from '../../gates/resolve';
import type { Gate, GateResult } from '../../gates/types';
import type { Batch, Criterion } from '../../schemas/batch';
import type { GateOverride, GateProof } from '../../schemas/gate-proof';
import type { Session } from '../../schemas/session';
import { redact, redactAll } from '../../system/redact';
import type { LoadedSettings } from '../session/settings';
import { baselineOf } from './gate-baseline';
import { waiverFor } from './waiver-rules';

export type GateScope = 'batch' | 'full';

const MAX_NAMED_FAILURES = 2000;

type Place = LoadedSettings & { root: string; session?: Session };

const withHistory = ({ session }: Place, gates: Gate[]): Gate[] =>
  gates.map((gate) => (session && baselineOf(session, gate)?.fingerprint ? { ...gate, began_red: true } : gate));

const resolveIn = ({ root, project, settings, gateLayers, session }: Place): ReturnType<typeof resolveGates> =>
  resolveGates({
    root,
    project,
    layers: gateLayers,
    timeout_seconds: settings.gate_timeout_seconds,
    begunWith: session?.baseline.map(({ command }) => command),
  });

export const loadGates = async (place: Place): Promise<Gate[]> => withHistory(place, (await resolveIn(place)).gates);

export const loadOverrides = async (place: Place): Promise<GateOverride[]> =>
  redactAll((await resolveIn(place)).overrides);

/** Each gate with its narrower command, unless the full one has passed on this content already. */
export const narrowed = (gates: Gate[], full: GateResult[]): Gate[] =>
  gates.map((gate, i) =>
    gate.batch_command && full[i]?.status !== 'passed' ? { ...gate, command: gate.batch_command } : gate,
  );

/** A plan may spell its commands from the root, as in `cd shop && npm test` or `pytest shop/tests`. */
function folderOfCheck({ root, project }: Place, check: string): string {
  const namesProject = check.split(/[\s'"=;&]+/).some((word, i, words) => {
    const file = word.replace(/^\.\//, '');
    return (
      file.startsWith(`${project}/`) ||
      (file === project && /^(?:cd|-C|--prefix|--dir|--cwd)$/.test(words[i - 1] ?? ''))
    );
  });
  return namesProject && !fs.existsSync(path.join(root, project, project)) ? '.' : project;
}

/** The checks of these criteria, each as a gate named after its criterion. */
export function criterionGates(place: Place, criteria: Pick<Criterion, 'id' | 'check'>[]): Gate[] {
  const timeout_seconds = place.settings.gate_timeout_seconds;
  const gates = criteria.flatMap(({ id: name, check: command }) =>
    command
      ? placeGate(
          { name, kind: 'custom', command, source: 'the contract', origin: 'contract', timeout_seconds },
          folderOfCheck(place, command),
        )
      : [],
  );
  return withHistory(place, gates);
}

export const checkGates = (place: Place, batch: Batch | undefined): Gate[] =>
  criterionGates(place, batch?.contract?.criteria ?? []);

export function proofOf(result: GateResult): GateProof {
  const { name, kind, command, at, seconds, within, totals, failures, fingerprint, cannot_run } = result;
  const proof = { name, kind, command: redact(command), at, seconds, within, totals };
  if (result.status === 'passed') return { ...proof, status: 'passed' };
  const named = failures && redactAll(failures.slice(0, MAX_NAMED_FAILURES));
  const failure_count = fingerprint && failureCount(fingerprint);
  return { ...proof, status: 'failed', failures: named, failure_count, cannot_run, fingerprint };
}

/** Only the baseline keeps its fingerprint. Later proof says how it compared, and what has been fixed. */
export const proofsOf = (session: Session, results: GateResult[], batch?: Batch): GateProof[] =>
  results.map((result) => {
    const { fingerprint, ...proof } = proofOf(result);
    const waiver = waiverFor(session, result, batch);
    if (!waiver) return proof;
    const red = baselineOf(session, result, batch);
    const isWhole = red?.command === proof.command;
    const fixed = isWhole && red.fingerprint && fingerprint ? fixedSince(red.fingerprint, fingerprint) : undefined;
    return { ...proof, status: 'waived', compared: waiver.compared, fixed };
  });
