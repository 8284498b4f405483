// Test integrity within a run: the work since the last proof, less what others did, plus what only a run can know.

import type { Gate, GateResult } from '../../gates/types';
import type { Comparison, Finding, Unread } from '../../integrity/types';
import type { ProvedPoint } from '../../schemas/batch';
import type { Session } from '../../schemas/session';
import { cacheOf } from '../../system/cache';
import { hashCommitContent } from '../../system/content';
import { diffPaths, git } from '../../system/git';
import { shortId } from '../../system/hash';
import { redact } from '../../system/redact';
import type { Span } from '../../system/revert';
import { currentBatch } from '../session/batches';
import { bookkeepingOf, recallContent } from '../session/bookkeeping';
import { isAt } from '../session/lane-stage';
import type { Run } from '../session/store';
import { findForeignMerges } from './merges';
import { waiverFor } from './waiver-rules';

interface Present {
  head: string;
  content: string;
  gates: Gate[];
  results: GateResult[];
}

const definitionOf = ({ command, batch_command: narrow = '' }: Gate): string => shortId(command, narrow);
const testsRun = ({ totals }: GateResult): number | undefined => totals && totals.passed + totals.failed;

/** Marks proved content, with the gates and the test counts that later work may not weaken. */
export function provedPointOf({ head, content, gates, results }: Present, before?: ProvedPoint): ProvedPoint {
  const counts = results.flatMap((result) => (result.totals ? [[shortId(result.command), testsRun(result)]] : []));
  return {
    commit: head,
    content,
    gates: Object.fromEntries(gates.map((gate) => [gate.name, definitionOf(gate)])),
    tests_run: { ...before?.tests_run, ...Object.fromEntries(counts) },
  };
}

function changedGates(session: Session, base: ProvedPoint, gates: Gate[]): Finding[] {
  const present = new Set(gates.map(definitionOf));
  return Object.entries(base.gates).flatMap(([name, definition]) => {
    if (present.has(definition)) return [];
    const gate = gates.find((other) => other.name === name);
    const message = gate
      ? `the gate ${name} now runs: ${redact(gate.batch_command ?? gate.command)}`
      : `the gate ${name} is gone`;
    const file = gate?.origin === 'guide' ? session.survival_guide_path : (gate?.source ?? 'gates');
    const id = shortId('gate', name, gate ? definitionOf(gate) : '');
    return { id, kind: 'gate-weakened', nature: 'weakened', file, line: 1, message };
  });
}

/** A count that fell by no more than the tests that went with their code is part of that finding. */
function explain(fall: number, found: Finding[]): Pick<Finding, 'nature' | 'gone'> {
  const silenced = found.filter(({ kind }) => kind === 'test-deleted' || kind === 'test-skipped');
  if (silenced.length === 0 || silenced.some(({ nature }) => nature === 'weakened')) return { nature: 'weakened' };
  return { nature: 'removed-with-code', gone: fall <= silenced.length ? silenced[0]?.gone : undefined };
}

/** A failing run may have ended early, so it is counted only if its failures are known and waived. */
function fallenCounts({ session, lane }: Run, base: ProvedPoint, results: GateResult[], found: Finding[]): Finding[] {
  const isWhole = (result: GateResult): boolean =>
    result.status === 'passed' || Boolean(result.totals && waiverFor(session, result, currentBatch(session, lane)));
  const findings = results.flatMap((result): Finding[] => {
    const [before = 0, now = 0] = [base.tests_run[shortId(result.command)], testsRun(result)];
    if (now >= before || result.within || !isWhole(result)) return [];
    const message = `ran ${result.totals ? now : 'no countable'} tests, where it ran ${before}`;
    const id = shortId('count', result.command, `${before}`, `${now}`);
    return [
      { id, kind: 'test-count-fell', file: `gate ${result.name}`, line: 1, message, ...explain(before - now, found) },
    ];
  });
  return [...new Map(findings.map((finding) => [finding.id, finding])).values()];
}

/** The parser is loaded only for content that was not compared before. */
async function compareContents({ root }: Run, from: string, to: string): Promise<Comparison> {
  const cache = cacheOf<Comparison>(root, 'test-changes');
  const key = `${from} ${to}`;
  return (
    cache.get(key) ?? cache.set(key, await (await import('../../integrity/compare')).compareVersions(root, from, to))
  );
}

/** A lane's new tests are not in the base, so what fixes a join is measured from the lane's side too. */
async function lostInJoin({ root, session, lane }: Run, base: ProvedPoint, content: string): Promise<Finding[]> {
  const batch = currentBatch(session, lane);
  if (!isAt(batch, 'joining') || !batch.lane.proof || batch.lane.merged === content) return [];
  const { findWeakenings } = await import('../../integrity/compare');
  const fork = hashCommitContent(root, batch.lane.fork, bookkeepingOf(root, session));
  const siblings = new Set((await findWeakenings(root, fork, recallContent(root, session, base))).map(({ id }) => id));
  const found = await findWeakenings(root, recallContent(root, session, batch.lane.proof), content);
  return found.filter(({ id }) => !siblings.has(id));
}

async function compare(
  run: Run,
  base: ProvedPoint,
  { head, content }: Present,
): Promise<{ own: Finding[]; merged: boolean }> {
  const { root, session } = run;
  const { findWeakenings } = await import('../../integrity/compare');
  const from = recallContent(root, session, base);
  const own = [...(await compareContents(run, from, content)).findings];
  const charter = session.constitution?.path;
  const ranges = findForeignMerges(root, session, base.commit, head).map(
    ({ ours, theirs }): Span => [git(root, ['merge-base', ours, theirs]), theirs],
  );
  const touches = ([older, newer]: Span): boolean => diffPaths(root, older, newer).includes(charter ?? '');
  if (charter && touches([from, content]) && !ranges.some(touches)) {
    own.push({
      id: shortId('constitution', charter),
      kind: 'constitution-changed',
      nature: 'weakened',
      file: charter,
      line: 1,
      message: "was edited, and it is the person's",
    });
  }
  const known = new Set(own.map(({ id }) => id));
  own.push(...(await lostInJoin(run, base, content)).filter(({ id }) => !known.has(id)));
  const foreign = new Set<string>();
  for (const [fork, tip] of ranges) for (const { id } of await findWeakenings(root, fork, tip)) foreign.add(id);
  return { own: own.filter(({ id }) => !foreign.has(id)), merged: foreign.size > 0 };
}

export const baseOf = ({ session, lane }: Run): ProvedPoint => currentBatch(session, lane)?.base ?? session.proved;

/** The test files that changed since the last proof and could not be compared. */
export async function findUnreadTests(run: Run, content: string): Promise<Unread[]> {
  const base = baseOf(run);
  if (base.content === content) return [];
  return (await compareContents(run, recallContent(run.root, run.session, base), content)).unread;
}

/** Every finding since the last proof, waived or not. */
export async function findRunWeakenings(run: Run, present: Present): Promise<Finding[]> {
  const base = baseOf(run);
  const cache = cacheOf<{ own: Finding[]; merged: boolean }>(run.root, 'findings');
  const key = [base.content, present.head, present.content].join();
  const { own, merged } =
    base.content === present.content && !isAt(currentBatch(run.session, run.lane), 'joining')
      ? { own: [], merged: false }
      : (cache.get(key) ?? cache.set(key, await compare(run, base, present)));
  return [
    ...own,
    ...changedGates(run.session, base, present.gates),
    ...(merged ? [] : fallenCounts(run, base, present.results, own)),
  ];
}
