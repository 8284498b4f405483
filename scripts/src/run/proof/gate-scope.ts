// The gates as a run sees them: which apply now, running them, and what their results leave in the session.
import fs from 'node:fs';
import path from 'node:path';
import { placeGate } from '../../gates/folder';
import { resolveGates } from '../../gates/resolve';
import type { Gate, GateResult } from '../../gates/types';
import type { Batch, Criterion } from '../../schemas/batch';
import type { GateOverride, GateProof } from '../../schemas/gate-proof';
import type { Session } from '../../schemas/session';
import { redact, redactAll } from '../../system/redact';
import type { LoadedSettings } from '../session/settings';
import { waiverFor } from './waiver-rules';

export type GateScope = 'batch' | 'full';

const MAX_NAMED_FAILURES = 2000;

type Place = LoadedSettings & { root: string };

const resolveIn = ({ root, project, settings, gateLayers }: Place): ReturnType<typeof resolveGates> =>
  resolveGates({ root, project, layers: gateLayers, timeout_seconds: settings.gate_timeout_seconds });

export const loadGates = async (place: Place): Promise<Gate[]> => (await resolveIn(place)).gates;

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
  return criteria.flatMap(({ id: name, check: command }) =>
    command
      ? placeGate(
          { name, kind: 'custom', command, source: 'the contract', origin: 'contract', timeout_seconds },
          folderOfCheck(place, command),
        )
      : [],
  );
}

export const checkGates = (place: Place, batch: Batch | undefined): Gate[] =>
  criterionGates(place, batch?.contract?.criteria ?? []);

export function proofOf(result: GateResult, waived = false): GateProof {
  const { name, kind, command, at, seconds, totals, failures } = result;
  const status = result.status === 'passed' ? 'passed' : waived ? 'waived' : 'failed';
  const named = status === 'passed' ? undefined : failures && redactAll(failures.slice(0, MAX_NAMED_FAILURES));
  return { name, kind, command: redact(command), status, at, seconds, totals, failures: named };
}

export const proofsOf = (session: Session, results: GateResult[], batch?: Batch): GateProof[] =>
  results.map((result) => proofOf(result, Boolean(waiverFor(session, result, batch))));
