// Runs gates for a command, and answers "call again" when they outlast it.
import { gateResults } from '../gates/receipts';
import type { Gate, GateResult } from '../gates/types';
import { nowIso } from '../system/clock';
import { type Bookkeeping, contentId } from '../system/content';
import { ElvesError, EXIT } from '../system/errors';
import { redactAll } from '../system/redact';
import { currentBatch } from './batch/select';
import { bookkeepingOf } from './books';
import { type GateScope, gatesOf, narrowed } from './gates';
import { isWorker } from './role';
import { type Run, updateSession } from './store';
import { waiverFor } from './waiver-rules';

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
  books: Bookkeeping,
  options: WaitOptions,
): Promise<GateRun> {
  const [{ runGates }, { describeResults, progressPrinter }] = await Promise.all([
    import('../gates/run'),
    import('../gates/describe'),
  ]);
  const onTerminal = process.stderr.isTTY && options.wait === undefined;
  // Codex's sandbox ends the runner with the command that started it, and Codex can wait on a long command.
  const mustStay = onTerminal || (isWorker() && process.env.CODEX_SESSION_ID);
  const wait = mustStay ? Number.POSITIVE_INFINITY : (options.wait ?? HOST_WAIT_SECONDS);
  const waitSeconds = Number.isFinite(wait) ? wait : undefined;
  const { content, results, running } = await runGates({
    root,
    gates,
    books,
    fresh: options.fresh,
    waitSeconds,
    onProgress: onTerminal ? progressPrinter() : undefined,
  });
  if (!running) return { content, results };
  const message = `${describeResults(results)}\nThe gates are still running. Change no file, and give the same command again.`;
  throw new ElvesError(message, EXIT.running, { running: true, gates: results });
}

export async function gatesInScope(run: Run, scope: GateScope): Promise<Gate[]> {
  const gates = await gatesOf(run);
  if (scope === 'full' || !gates.some((gate) => gate.batch_command)) return gates;
  return narrowed(gates, gateResults(run.root, gates, contentId(run.root, bookkeepingOf(run.root, run.session))));
}

/** Runs the gates on the run's content, and records any that turns out to be flaky. */
export async function prove(run: Run, gates: Gate[], options: WaitOptions): Promise<GateRun> {
  const books = bookkeepingOf(run.root, run.session);
  const content = contentId(run.root, books);
  const before = gateResults(run.root, gates, content);
  const outcome = await awaitGates(run.root, gates, books, options);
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
  const gates = await gatesInScope(run, scope);
  const results = gateResults(run.root, gates, contentId(run.root, bookkeepingOf(run.root, run.session)));
  const batch = currentBatch(run.session, run.lane);
  const open = gates.filter(
    (_gate, i) => results[i] && results[i].status !== 'passed' && !waiverFor(run.session, results[i], batch),
  );
  if (open.length > 0) await prove(run, open, options);
}
