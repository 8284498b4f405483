// When a waiver may be given, and what it then covers.

import { type Basis, compareRuns } from '../../gates/compare';
import type { GateResult } from '../../gates/types';
import type { Batch } from '../../schemas/batch';
import type { Waiver } from '../../schemas/gate-proof';
import type { Session } from '../../schemas/session';
import { redactAll } from '../../system/redact';
import { oneLine, shorten } from '../../system/strings';
import { baselineOf, compareWithStart, describeSetAside, redAtStart } from './gate-baseline';

export { describeSetAside, redAtStart };

const MIN_QUOTE = 12;

export type Excused = Pick<Waiver, 'failures' | 'failed_count' | 'fingerprint'>;

/** What is wrong now that the waiver did not know of; undefined if nothing is. */
export function beyondWaiver(waiver: Excused, result: GateResult): string | undefined {
  if (waiver.fingerprint?.of === 'failures' && result.fingerprint) {
    const comparison = compareRuns({ fingerprint: waiver.fingerprint }, { fingerprint: result.fingerprint }, true);
    return comparison.isWorse ? comparison.why : undefined;
  }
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

function isInForce(session: Session, waiver: Waiver, result: GateResult, batch: Batch | undefined): boolean {
  const { name } = result;
  if (waiver.grounds === 'red-at-start' && !baselineOf(session, result, batch)) return false;
  // A criterion's id means another check in each batch, and a flake excuses only the batch that met it.
  const isLocal = waiver.grounds === 'flaky' || batch?.contract?.criteria.some(({ id }) => id === name);
  return !isLocal || waiver.batch === (batch?.id ?? null);
}

/** What a waiver on the grounds that it was red at the start would excuse; undefined if it was not. */
export function excusedAtStart(session: Session, result: GateResult, batch: Batch | undefined): Excused | undefined {
  const red = baselineOf(session, result, batch);
  // What a gate that could not run would have said at the start is not known.
  const { failures = [], totals, fingerprint } = red?.cannot_run ? result : (red ?? {});
  return red && { failures, failed_count: totals?.failed, fingerprint };
}

/** What excuses a failure: that it is no worse than at the start, which needs no asking, or a waiver that was given. */
export function waiverFor(
  session: Session,
  result: GateResult,
  batch: Batch | undefined,
): (Waiver & { compared?: Basis }) | undefined {
  if (result.status !== 'failed') return undefined;
  const comparison = compareWithStart(session, result, batch);
  if (comparison && !comparison.isWorse)
    return {
      at: session.started_at,
      batch: null,
      kind: 'gate',
      covers: [{ id: result.name, text: result.name }],
      grounds: 'red-at-start',
      why: 'It is no worse than before the run',
      failures: redactAll(result.failures ?? []),
      compared: comparison.basis,
    };
  const names = (waiver: Waiver): boolean =>
    waiver.kind === 'gate' && waiver.covers.some(({ id }) => id === result.name);
  const given = session.waivers.find(
    (waiver) => names(waiver) && isInForce(session, waiver, result, batch) && !beyondWaiver(waiver, result),
  );
  if (given?.grounds !== 'red-at-start') return given;
  const isCounted = given.fingerprint?.of === 'failures' && !baselineOf(session, result, batch)?.cannot_run;
  return { ...given, compared: isCounted ? 'count' : 'none' };
}

/** Why a failure holds the work, and whether `gates waive` would excuse it. */
export function explainFailure(
  session: Session,
  result: GateResult,
  batch: Batch | undefined,
): { message: string; waivable: boolean } {
  const excused = excusedAtStart(session, result, batch);
  const beyond = excused && beyondWaiver(excused, result);
  const comparison = compareWithStart(session, result, batch);
  const why = comparison?.isWorse ? comparison.why : beyond;
  const said = why ? `failed: ${shorten(oneLine(why), 160)}` : excused ? 'fails, as it did at the start' : 'failed';
  return { message: `${result.name} ${said}`, waivable: Boolean(excused && !beyond) };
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
