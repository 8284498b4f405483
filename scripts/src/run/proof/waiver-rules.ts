// When a waiver may be given, and what it then covers.

import type { GateResult } from '../../gates/types';
import type { Finding } from '../../integrity/types';
import type { Batch } from '../../schemas/batch';
import type { GateProof, Waiver } from '../../schemas/gate-proof';
import type { Session } from '../../schemas/session';
import { redactAll } from '../../system/redact';
import { isInSight } from '../session/lane-stage';

const MIN_QUOTE = 12;

/** The gate's failure at the start, unless it has been proved green since: then a failure is this run's own. */
export function redAtStart(session: Session, name: string, batch?: Batch): GateProof | undefined {
  const red = session.baseline.find((gate) => gate.name === name && gate.status === 'failed');
  const later = red
    ? [
        ...session.batches.map(({ proof, completed_at: at }) => (proof && isInSight(batch, at) ? proof.gates : [])),
        ...session.interludes.map(({ gates, at }) => (isInSight(batch, at) ? gates : [])),
      ].flat()
    : [];
  return later.some((gate) => gate.command === red?.command && gate.status === 'passed') ? undefined : red;
}

/** What is wrong now that the waiver did not know of; undefined if nothing is. */
export function beyondWaiver(
  waiver: Pick<Waiver, 'failures' | 'failed_count'>,
  result: GateResult,
): string | undefined {
  const known = new Set(waiver.failures);
  const named = redactAll(result.failures ?? []);
  const added = named.find((name) => !known.has(name));
  if (added) return `"${added}" is a new failure`;
  if (known.size > 0 && named.length === 0) return 'it now fails before any test is named';
  const failed = result.totals?.failed ?? 0;
  return failed > (waiver.failed_count ?? failed)
    ? `${failed} tests fail, where ${waiver.failed_count} did`
    : undefined;
}

function isInForce(session: Session, waiver: Waiver, name: string, batch: Batch | undefined): boolean {
  if (waiver.grounds === 'red-at-start') return Boolean(redAtStart(session, name, batch));
  // A criterion's id means another check in each batch, and a flake excuses only the batch that met it.
  const isLocal = waiver.grounds === 'flaky' || batch?.contract?.criteria.some(({ id }) => id === name);
  return !isLocal || waiver.batch === (batch?.id ?? null);
}

export function waiverFor(session: Session, result: GateResult, batch: Batch | undefined): Waiver | undefined {
  if (result.status !== 'failed') return undefined;
  const names = (waiver: Waiver): boolean =>
    waiver.kind === 'gate' && waiver.covers.some(({ id }) => id === result.name);
  return session.waivers.find(
    (waiver) => names(waiver) && isInForce(session, waiver, result.name, batch) && !beyondWaiver(waiver, result),
  );
}

export function unwaived(session: Session, findings: Finding[]): Finding[] {
  const waived = new Set(
    session.waivers.flatMap(({ kind, covers }) => (kind === 'integrity' ? covers.map(({ id }) => id) : [])),
  );
  return findings.filter(({ id }) => !waived.has(id));
}

const wordsOf = (text: string): string =>
  text
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, ' ')
    .trim();

/** Markup, case and line breaks do not matter. A few letters would be found anywhere, so they quote nothing. */
export function quotes(quote: string, text: string): boolean {
  const [words, whole] = [wordsOf(quote), wordsOf(text)];
  return words !== '' && (words === whole || (words.length >= MIN_QUOTE && whole.includes(words)));
}
