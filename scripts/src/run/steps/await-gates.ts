// Runs gates for a command, and answers "call again" when they outlast it.
import { gateResults } from '../../gates/receipts';
import type { Gate, GateResult } from '../../gates/types';
import { nowIso } from '../../system/clock';
import { type Bookkeeping, hashWorkingContent } from '../../system/content';
import { ElvesError, EXIT } from '../../system/errors';
import { redactAll } from '../../system/redact';
import { type GateScope, loadGates, narrowed } from '../proof/gate-scope';
import { waiverFor } from '../proof/waiver-rules';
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

export async function awaitGates(
  root: string,
  gates: Gate[],
  bookkeeping: Bookkeeping,
  options: WaitOptions,
): Promise<GateRun> {
  const [{ runGates }, { describeResults, progressPrinter }] = await Promise.all([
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
    waitSeconds,
    onProgress: onTerminal ? progressPrinter() : undefined,
  });
  if (!running) return { content, results };
  const message = `${describeResults(results)}\nThe gates are still running. Change no file, and give the same command again.`;
  throw new ElvesError(message, EXIT.running, { running: true, gates: results });
}

export async function loadGatesInScope(run: Run, scope: GateScope): Promise<Gate[]> {
  const gates = await loadGates(run);
  if (scope === 'full' || !gates.some((gate) => gate.batch_command)) return gates;
  return narrowed(
    gates,
    gateResults(run.root, gates, hashWorkingContent(run.root, bookkeepingOf(run.root, run.session))),
  );
}

/** Runs the gates on the run's content, and records any that turns out to be flaky. */
export async function prove(run: Run, gates: Gate[], options: WaitOptions): Promise<GateRun> {
  const bookkeeping = bookkeepingOf(run.root, run.session);
  const content = hashWorkingContent(run.root, bookkeeping);
  const before = gateResults(run.root, gates, content);
  const outcome = await awaitGates(run.root, gates, bookkeeping, options);
  const flaky = outcome.results.filter((result) => result.flaky);
  if (flaky.length === 0) return outcome;
  await updateSession(run, (session) => {
    for (const { name, failures } of flaky) {
      if (session.flakes.some((flake) => flake.gate === name && flake.content === outcome.content)) continue;
      const named = redactAll(failures ?? before.find((result) => result.name === name)?.failures ?? []);
      session.flakes.push({
        at: nowIso(),
        batch: currentBatch(session, run.lane)?.id ?? null,
        gate: name,
        content: outcome.content,
        failures: named,
      });
    }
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
