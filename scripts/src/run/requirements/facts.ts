// Everything outside the session that the step machine needs, read once.

import { gateResults } from '../../gates/receipts';
import type { GateResult } from '../../gates/types';
import type { Finding } from '../../integrity/types';
import type { Session } from '../../schemas/session';
import { hashCommitContent, hashWorkingContent } from '../../system/content';
import { isAncestor } from '../../system/git';
import { isMerging, readWorktreeStatus } from '../../system/worktree';
import { currentBatch } from '../session/batches';
import { bookkeepingOf, diffProduct, planHash, recallContent } from '../session/bookkeeping';
import { isAt } from '../session/lane-stage';
import { openScoutItems, type ScoutItem } from '../session/scout-items';
import type { Run } from '../session/store';
import { checkGates, type GateScope, loadGates, narrowed } from './gate-scope';
import { findStrayRunFiles } from './lane-proof';
import { planCheckGates } from './plan-checks';
import { lastReading, type Reading } from './pull-request-reading';
import { findRunWeakenings } from './weakenings';

export interface Facts {
  now: number;
  home: string;
  lane?: number;
  /** A batch is being joined, and the merge of its lane is not yet a commit. */
  isUnmerged?: boolean;
  entropyEvery: number;
  isProofStrict?: boolean;
  head: string;
  content: string;
  /** Product files that differ from HEAD. */
  uncommitted: string[];
  /** Submodules with edits, and repositories that were made inside this one. */
  inner: string[];
  /** Defined while a merge is unfinished: the files that still conflict. */
  conflicts?: string[];
  /** In a lane: the run's own files, where its commits have changed them. */
  strayRunFiles?: string[];
  planEdited: boolean;
  /** Product files that the current batch has changed. */
  changed: string[];
  /** The gates as a batch runs them, and in full. */
  gates: Record<GateScope, GateResult[]>;
  /** The checks of the current batch's criteria. */
  checks: GateResult[];
  /** Outside a batch: the checks of the whole plan. */
  planChecks: GateResult[];
  /** For each gate that passed on other content, what has changed since. */
  changedSincePass: Record<string, string[]>;
  findings: Finding[];
  scoutItems: ScoutItem[];
  /** The last poll of the pull request. */
  pull?: Reading;
}

function diffSincePass(run: Run, results: GateResult[], content: string): Record<string, string[]> {
  const diffs = new Map<string, string[]>();
  const stale = results.flatMap(({ name, passed_on: before }) => {
    if (!before) return [];
    if (!diffs.has(before)) diffs.set(before, diffProduct(run.root, run.session, before, content));
    return [[name, diffs.get(before)]];
  });
  return Object.fromEntries(stale);
}

/** Feedback that has a batch of its own waits for that batch, and holds no other open. */
function withoutLaterFeedback({ batches }: Session, reading: Reading | undefined): Reading | undefined {
  const later = new Set(batches.flatMap(({ status, feedback }) => (status === 'pending' ? feedback : [])));
  const isDue = ({ id }: { id: string }): boolean => !later.has(id);
  return reading && { ...reading, items: reading.items.filter(isDue), checks: reading.checks.filter(isDue) };
}

/** With `quick`, what matters only to a refusal, or only once the gates have run, is left out. */
export async function gatherFacts(run: Run, { quick = false } = {}): Promise<Facts> {
  const { root, session } = run;
  const batch = currentBatch(session, run.lane);
  const bookkeeping = bookkeepingOf(root, session);
  const status = readWorktreeStatus(root);
  const head = status.head ?? session.base_commit;
  const content = hashWorkingContent(root, bookkeeping, status);
  const all = await loadGates(run);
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
    isProofStrict: run.settings.proof.strict,
    head,
    content,
    uncommitted: session.no_commit
      ? []
      : diffProduct(root, session, hashCommitContent(root, head, bookkeeping), content),
    inner: status.inner.filter((folder) => !Object.hasOwn(session.set_aside, folder)),
    conflicts: isMerging(root) ? status.conflicts : undefined,
    strayRunFiles: isAt(batch, 'working') ? findStrayRunFiles(run, batch, head) : [],
    planEdited: !run.lane && planHash(run.home, session.plan_files) !== session.plan_hash,
    changed: since ? diffProduct(root, session, since, content) : [],
    gates,
    checks,
    planChecks: batch ? [] : gateResults(root, planCheckGates(run, all), content),
    changedSincePass: quick ? {} : diffSincePass(run, [...full, ...gates.batch, ...checks], content),
    findings: isEarly
      ? []
      : await findRunWeakenings(run, { head, content, gates: all, results: [...full, ...gates.batch] }),
    scoutItems: batch ? [] : openScoutItems(run),
    pull: withoutLaterFeedback(session, lastReading(run)),
  };
}
