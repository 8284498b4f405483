// Runs gates for a command, and answers "call again" when they outlast it.
import { gateResults } from '../../gates/receipts';
import type { Gate, GateResult } from '../../gates/types';
import type { GateOverride } from '../../schemas/gate-proof';
import type { Session } from '../../schemas/session';
import { nowIso, SECOND } from '../../system/clock';
import { type Bookkeeping, hashWorkingContent } from '../../system/content';
import { ElvesError, EXIT } from '../../system/errors';
import { redactAll } from '../../system/redact';
import { type GateScope, loadGates, loadOverrides, narrowed, proofOf } from '../requirements/gate-scope';
import { waiverFor } from '../requirements/waiver-rules';
import { currentBatch } from '../session/batches';
import { bookkeepingOf } from '../session/bookkeeping';
import { type Run, updateSession } from '../session/store';
import { isWorker } from './role';

/** Under the two minutes after which a host cuts a shell call off. */
const HOST_WAIT_SECONDS = 90;

export interface WaitOptions {
  /** Seconds. Unset, a terminal waits to the end; Infinity always does. */
  wait?: number;
  fresh?: boolean;
}

export interface GateRun {
  content: string;
  results: GateResult[];
}

/** What is left of one command's wait, for a second piece of work. A terminal still waits to the end. */
export function waitLeft(wait: number | undefined, began: number): number | undefined {
  if (process.stderr.isTTY && wait === undefined) return undefined;
  return Math.max(0, (wait ?? HOST_WAIT_SECONDS) - (performance.now() - began) / SECOND);
}

export async function awaitGates(
  root: string,
  gates: Gate[],
  bookkeeping: Bookkeeping,
  options: WaitOptions & { isBaseline?: boolean },
): Promise<GateRun> {
  const [{ runGates }, { describeResults, progressPrinter, shownData }] = await Promise.all([
    import('../../gates/run'),
    import('../../gates/describe'),
  ]);
  const onTerminal = process.stderr.isTTY && options.wait === undefined;
  // Codex's sandbox ends the runner with the command that started it, and Codex can wait on a long command.
  const mustStay = onTerminal || (isWorker() && process.env.CODEX_SESSION_ID);
  const wait = mustStay ? Number.POSITIVE_INFINITY : (options.wait ?? HOST_WAIT_SECONDS);
  const waitSeconds = Number.isFinite(wait) ? wait : undefined;
  const { content, results, running } = await runGates({
    root,
    gates,
    bookkeeping,
    fresh: options.fresh,
    isBaseline: options.isBaseline,
    waitSeconds,
    onProgress: onTerminal ? progressPrinter() : undefined,
  });
  if (!running) return { content, results };
  const message = `${describeResults(results, () => ({ isBrief: true }))}\nThe gates are still running. Change no file, and give the same command again.`;
  throw new ElvesError(message, EXIT.running, { running: true, gates: shownData(results) });
}

export async function loadGatesInScope(run: Run, scope: GateScope): Promise<Gate[]> {
  const gates = await loadGates(run);
  if (scope === 'full' || !gates.some((gate) => gate.batch_command)) return gates;
  return narrowed(
    gates,
    gateResults(run.root, gates, hashWorkingContent(run.root, bookkeepingOf(run.root, run.session))),
  );
}

/** Smoke gates wait for the local ones to pass. A failure that is excused must not keep them waiting all night. */
export async function awaitAllGates(
  root: string,
  gates: Gate[],
  bookkeeping: Bookkeeping,
  options: WaitOptions & { isBaseline?: boolean },
  isExcused: (result: GateResult) => boolean,
): Promise<GateRun> {
  const began = performance.now();
  const first = await awaitGates(root, gates, bookkeeping, options);
  const held = gates.filter((_, i) => first.results[i]?.held_back);
  const isClear = (result: GateResult): boolean => result.status === 'passed' || result.held_back || isExcused(result);
  if (held.length === 0 || !first.results.every(isClear)) return first;
  const { content, results } = await awaitGates(root, held, bookkeeping, {
    ...options,
    wait: waitLeft(options.wait, began),
  });
  return { content, results: first.results.map((result) => (result.held_back && results.shift()) || result) };
}

function noteFlakes(session: Session, batch: number | null, { content, results }: GateRun, before: GateResult[]): void {
  for (const { name, failures, flaky } of results) {
    if (!flaky || session.flakes.some((flake) => flake.gate === name && flake.content === content)) continue;
    const named = redactAll(failures ?? before.find((result) => result.name === name)?.failures ?? []);
    session.flakes.push({ at: nowIso(), batch, gate: name, content, failures: named });
  }
}

/** A gate that could not run at the start, and now has on the untouched files, gives the baseline that was lacking. */
function completeBaseline(session: Session, { content, results }: GateRun): void {
  if (content !== session.proved.content || session.batches.some(({ proof }) => proof)) return;
  session.baseline = session.baseline.map((gate) => {
    const now = results.find(({ name, command }) => name === gate.name && redactAll(command) === gate.command);
    return gate.cannot_run && now?.status === 'failed' && !now.cannot_run ? proofOf(now) : gate;
  });
}

/** Runs the gates on the run's content, and records what that shows of the gates themselves. */
export async function prove(run: Run, gates: Gate[], options: WaitOptions): Promise<GateRun> {
  const bookkeeping = bookkeepingOf(run.root, run.session);
  const before = gateResults(run.root, gates, hashWorkingContent(run.root, bookkeeping));
  const batch = currentBatch(run.session, run.lane);
  const outcome = await awaitAllGates(run.root, gates, bookkeeping, options, (result) =>
    Boolean(waiverFor(run.session, result, batch)),
  );
  const overrides = await loadOverrides(run);
  await updateSession(run, (session) => {
    noteFlakes(session, batch?.id ?? null, outcome, before);
    completeBaseline(session, outcome);
    // A batch may have been proved under an override that has since been taken away, so none is forgotten.
    const isNew = ({ name }: GateOverride): boolean => !session.gate_overrides.some((other) => other.name === name);
    session.gate_overrides.push(...overrides.filter(isNew));
  });
  return outcome;
}

/** Runs only what this content has no answer for: a waived failure stands, as a pass does. */
export async function proveIfNeeded(run: Run, scope: GateScope, options: WaitOptions): Promise<void> {
  const gates = await loadGatesInScope(run, scope);
  const results = gateResults(run.root, gates, hashWorkingContent(run.root, bookkeepingOf(run.root, run.session)));
  const batch = currentBatch(run.session, run.lane);
  const open = gates.filter(
    (_gate, i) => results[i] && results[i].status !== 'passed' && !waiverFor(run.session, results[i], batch),
  );
  if (open.length > 0) await prove(run, open, options);
}
