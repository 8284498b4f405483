// What the experiments are asked to do, for a batch or for any two commits.
import type { Order, Suite } from '../../evidence/types';
import { gateResults } from '../../gates/receipts';
import type { Gate, GateResult } from '../../gates/types';
import type { Batch } from '../../schemas/batch';
import type { Settings } from '../../schemas/config';
import { diffPaths, git } from '../../system/git';
import { checkGates } from '../requirements/gate-scope';
import { findForeignMerges } from '../requirements/merges';
import { recallContent, setAsideFiles } from '../session/bookkeeping';
import type { Run } from '../session/store';
import { loadGatesInScope } from '../steps/await-gates';

function suiteOf(gate: Gate, kind: Suite['kind'], result?: GateResult): Suite {
  const { status, seconds = 0, totals, failures } = result ?? {};
  const hasRun = status === 'passed' || status === 'failed';
  const original = hasRun ? { isGreen: status === 'passed', seconds, totals, failures } : undefined;
  return { name: gate.name, kind, command: gate.command, timeoutSeconds: gate.timeout_seconds, original };
}

/** The test gates, and any other that counts tests. End-to-end and custom gates stand in only where there is none. */
export function orderForGates(
  root: string,
  gates: Gate[],
  content: string,
  { proof }: Settings,
): Pick<Order, 'suites' | 'builds' | 'unused' | 'folder' | 'budgetSeconds'> {
  const results = gateResults(root, gates, content);
  const all = gates.map((gate, i) => ({ gate, result: results[i] }));
  const isUsable = ({ gate, result }: (typeof all)[number]): boolean =>
    !gate.server && (result?.status !== 'failed' || Boolean(result.failures?.length));
  const tests = all.filter(({ gate, result }) => gate.kind === 'test' || (gate.kind === 'custom' && result?.totals));
  const others = all.filter(({ gate }) => gate.kind === 'e2e' || (gate.kind === 'custom' && tests.length === 0));
  const used = (tests.length > 0 ? tests : others).filter(isUsable);
  return {
    suites: used.map(({ gate, result }) => suiteOf(gate, 'gate', result)),
    builds: all.flatMap(({ gate, result }) =>
      gate.kind === 'build' && result?.status !== 'failed' ? gate.command : [],
    ),
    unused: [...tests, ...others].filter((each) => !used.includes(each)).map(({ gate }) => gate.name),
    folder: gates[0]?.folder,
    budgetSeconds: proof.budget_seconds,
  };
}

/** Files that came in with other people's commits, and that the batch has not changed since. */
function findForeignFiles({ root, session }: Run, since: string, content: string): string[] {
  return findForeignMerges(root, session, since, 'HEAD').flatMap(({ ours, theirs }) => {
    const own = new Set(diffPaths(root, theirs, content));
    return diffPaths(root, git(root, ['merge-base', ours, theirs]), theirs).filter((file) => !own.has(file));
  });
}

export async function orderForBatch(run: Run, batch: Batch, content: string): Promise<Order> {
  const { root, session, settings } = run;
  const start = batch.start ?? session.proved;
  const order = orderForGates(root, await loadGatesInScope(run, 'batch'), content, settings);
  const checks = checkGates(run, batch);
  const results = gateResults(root, checks, content);
  return {
    ...order,
    budgetSeconds: order.budgetSeconds ?? batch.evidence_budget,
    base: start.content === content ? content : recallContent(root, session, start),
    head: content,
    suites: [...order.suites, ...checks.map((check, i) => suiteOf(check, 'check', results[i]))],
    claim: batch.contract?.refactor ? 'refactor' : 'behaviour',
    excluded: [...session.plan_files, ...findForeignFiles(run, start.commit, content)],
    extras: setAsideFiles(root, session),
  };
}
