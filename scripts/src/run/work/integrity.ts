// `elves integrity`: for the run's work since its last proof, or between any two commits.
import { compareVersions } from '../../integrity/compare';
import { groupFindings } from '../../integrity/groups';
import type { Finding, Unread } from '../../integrity/types';
import { hashWorkingContent } from '../../system/content';
import { badInput } from '../../system/errors';
import { resolveCommit } from '../../system/git';
import { gatherFacts } from '../requirements/facts';
import { isAsGood, isRewrite, type SortedFindings, sortFindings } from '../requirements/integrity-findings';
import { findUnreadTests } from '../requirements/weakenings';
import { currentBatch } from '../session/batches';
import { openRunIfAny, type Run } from '../session/store';

export type IntegrityCheck = SortedFindings & { unread: Unread[]; run?: Run };

function requireCommit(root: string, revision: string): string {
  const commit = resolveCommit(root, revision);
  if (!commit) throw badInput(`"${revision}" is not a commit in this repository.`, 'Give a branch, tag or commit id.');
  return commit;
}

interface Range {
  base?: string;
  head?: string;
  /** Run the experiments, which a run does by itself. */
  challenge?: boolean;
  wait?: number;
}

export async function checkIntegrity(root: string, { base, head, challenge, wait }: Range): Promise<IntegrityCheck> {
  if (base !== undefined) {
    const from = requireCommit(root, base);
    const to = head === undefined ? hashWorkingContent(root) : requireCommit(root, head);
    const { findings, unread } = await compareVersions(root, from, to);
    const isWorthRunning = challenge && findings.some(isRewrite);
    const measured = isWorthRunning
      ? await (await import('./challenge')).challengeRange(root, { base, head }, { wait })
      : undefined;
    const isCleared = (finding: Finding): boolean => isAsGood(finding, measured?.rewrites);
    const open = groupFindings(findings.filter((finding) => !isCleared(finding)));
    return { open, waived: [], cleared: groupFindings(findings.filter(isCleared)), unread };
  }
  const run = head === undefined ? await openRunIfAny(root) : undefined;
  if (!run)
    throw badInput(
      'Outside a run, and with --head, give the commit to compare with.',
      'elves integrity --base origin/main --head HEAD',
    );
  const facts = await gatherFacts(run);
  const sorted = sortFindings(run.session, facts, currentBatch(run.session, run.lane));
  return { ...sorted, unread: await findUnreadTests(run, facts.content), run };
}
