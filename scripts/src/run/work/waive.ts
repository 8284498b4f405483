// Giving a waiver: only on grounds that the tools can check, and always on the record.
import type { GateResult } from '../../gates/types';
import type { Waiver } from '../../schemas/gate-proof';
import type { Session } from '../../schemas/session';
import { nowIso } from '../../system/clock';
import { badInput, refusal } from '../../system/errors';
import { redactAll } from '../../system/redact';
import { listSome } from '../../system/strings';
import { gatherFacts } from '../requirements/facts';
import { beyondWaiver, type Excused, excusedAtStart, quotes } from '../requirements/waiver-rules';
import { currentBatch } from '../session/batches';
import { type Run, updateSession } from '../session/store';

export interface WaiveOptions {
  why: string;
  quote?: string;
}

type Grounds = Pick<Waiver, 'grounds'> & Excused;

export const refuseWaiver = (message: string, fix: string): never => {
  throw refusal('No waiver was given', [{ id: 'waiver', message, fix }]);
};

export const isInstructed = (session: Session, quote: string): boolean =>
  session.notes.some(({ kind, text }) => kind === 'instruction' && quotes(quote, text));

export function recordWaiver(run: Run, waiver: Omit<Waiver, 'at' | 'batch'>): Promise<Waiver> {
  return updateSession(run, (session) => {
    const given = { ...redactAll(waiver), batch: currentBatch(session, run.lane)?.id ?? null };
    const isSame = (other: Waiver): boolean =>
      JSON.stringify([other.batch, other.covers, other.grounds, other.failures, other.fingerprint]) ===
      JSON.stringify([given.batch, given.covers, given.grounds, given.failures, given.fingerprint]);
    const made = session.waivers.find(isSame) ?? { at: nowIso(), ...given };
    if (!session.waivers.includes(made)) session.waivers.push(made);
    return made;
  });
}

function groundsFor({ session, lane }: Run, result: GateResult, quote: string | undefined): Grounds[] {
  const red = excusedAtStart(session, result, currentBatch(session, lane));
  const here = currentBatch(session, lane)?.id ?? null;
  // A flake that named no test could stand for any failure, so it is grounds only where it was seen.
  const flakes = session.flakes.filter(
    ({ gate, batch, failures }) => gate === result.name && (batch === here || failures.length > 0),
  );
  const grounds: (Grounds | false | undefined)[] = [
    red && { grounds: 'red-at-start', ...red },
    flakes.length > 0 && { grounds: 'flaky', failures: [...new Set(flakes.flatMap(({ failures }) => failures))] },
    quote !== undefined &&
      isInstructed(session, quote) && {
        grounds: 'instruction',
        failures: result.failures ?? [],
        failed_count: result.totals?.failed,
        fingerprint: result.fingerprint,
      },
  ];
  return grounds.filter((each): each is Grounds => Boolean(each));
}

export async function waiveGate(run: Run, name: string, { why, quote }: WaiveOptions): Promise<Waiver> {
  const { gates, checks, planChecks } = await gatherFacts(run, { quick: true });
  const known = [...gates.batch, ...gates.full, ...checks, ...planChecks];
  const results = known.filter((result) => result.name === name);
  const result = results.find(({ status }) => status === 'failed') ?? results[0];
  if (!result)
    throw badInput(
      `There is no gate "${name}". There are: ${listSome([...new Set(known.map((other) => other.name))], 12) || 'none'}.`,
    );
  if (result.status !== 'failed') refuseWaiver(`${name} has not failed on this content`, 'elves gates run');
  const grounds = groundsFor(run, result, quote);
  const fitting = grounds.find((each) => !beyondWaiver(each, result));
  const way = 'fix the code, or: elves batch block --why "REASON"';
  if (!grounds[0])
    return refuseWaiver(
      `${name} was not red at the start, has not been seen to be flaky, and --quote gives no recorded instruction of the person's`,
      way,
    );
  if (!fitting) return refuseWaiver(`a waiver would not cover it: ${beyondWaiver(grounds[0], result)}`, way);
  return recordWaiver(run, {
    kind: 'gate',
    covers: [{ id: name, text: name }],
    why,
    quote: fitting.grounds === 'instruction' ? quote : undefined,
    ...fitting,
  });
}
