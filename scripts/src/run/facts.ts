// Everything outside the session that the step machine needs, read once.

import { gateResults } from '../gates/receipts';
import type { GateResult } from '../gates/types';
import type { Finding } from '../integrity/types';
import { contentId, contentOf } from '../system/content';
import { isAncestor } from '../system/git';
import { isMerging, worktreeStatus } from '../system/worktree';
import { currentBatch } from './batch/select';
import { bookkeepingOf, planHash, productChanges, recallContent } from './books';
import { checkGates, type GateScope, gatesOf, narrowed } from './gates';
import { isAt } from './lanes/stage';
import { lastReading, type Reading } from './pull-request/reading';
import { openScoutItems, type ScoutItem } from './scout-items';
import type { Run } from './store';
import { findingsOf } from './weakenings';

export interface Facts {
  now: number;
  home: string;
  lane?: number;
  /** A batch is being joined, and the merge of its lane is not yet a commit. */
  isUnmerged?: boolean;
  entropyEvery: number;
  head: string;
  content: string;
  /** Product files that differ from HEAD. */
  uncommitted: string[];
  /** Submodules with edits, and repositories that were made inside this one. */
  inner: string[];
  /** Defined while a merge is unfinished: the files that still conflict. */
  conflicts?: string[];
  planEdited: boolean;
  /** Product files that the current batch has changed. */
  changed: string[];
  /** The gates as a batch runs them, and in full. */
  gates: Record<GateScope, GateResult[]>;
  /** The checks of the current batch's criteria. */
  checks: GateResult[];
  /** For each gate that passed on other content, what has changed since. */
  changedSincePass: Record<string, string[]>;
  findings: Finding[];
  scoutItems: ScoutItem[];
  /** The last poll of the pull request. */
  pull?: Reading;
}

function changesSincePass(run: Run, results: GateResult[], content: string): Record<string, string[]> {
  const diffs = new Map<string, string[]>();
  const stale = results.flatMap(({ name, passed_on: before }) => {
    if (!before) return [];
    if (!diffs.has(before)) diffs.set(before, productChanges(run.root, run.session, before, content));
    return [[name, diffs.get(before)]];
  });
  return Object.fromEntries(stale);
}

/** With `quick`, what matters only to a refusal, or only once the gates have run, is left out. */
export async function gatherFacts(run: Run, { quick = false } = {}): Promise<Facts> {
  const { root, session } = run;
  const batch = currentBatch(session, run.lane);
  const books = bookkeepingOf(root, session);
  const status = worktreeStatus(root);
  const head = status.head ?? session.base_commit;
  const content = contentId(root, books, status);
  const all = await gatesOf(run);
  const full = gateResults(root, all, content);
  const gates = { full, batch: gateResults(root, narrowed(all, full), content) };
  const checks = gateResults(root, checkGates(run, batch), content);
  const isEarly = quick && gates.batch.some((result) => result.status === 'unrun');
  const since = batch?.start?.content === content ? content : batch?.start && recallContent(root, session, batch.start);
  return {
    now: Date.now(),
    home: run.home,
    lane: run.lane,
    isUnmerged: isAt(batch, 'joining') && !isAncestor(root, batch.lane.proof?.commit ?? head, head),
    entropyEvery: run.settings.entropy_every,
    head,
    content,
    uncommitted: session.no_commit ? [] : productChanges(root, session, contentOf(root, head, books), content),
    inner: status.inner.filter((folder) => !Object.hasOwn(session.set_aside, folder)),
    conflicts: isMerging(root) ? status.conflicts : undefined,
    planEdited: !run.lane && planHash(run.home, session.plan_files) !== session.plan_hash,
    changed: since ? productChanges(root, session, since, content) : [],
    gates,
    checks,
    changedSincePass: quick ? {} : changesSincePass(run, [...full, ...gates.batch, ...checks], content),
    findings: isEarly ? [] : await findingsOf(run, { head, content, gates: all, results: [...full, ...gates.batch] }),
    scoutItems: batch ? [] : openScoutItems(run),
    pull: lastReading(run),
  };
}
