// `elves integrity`: for the run's work since its last proof, or between any two commits.
import { findWeakenings } from '../../integrity/compare';
import type { Finding } from '../../integrity/types';
import { hashWorkingContent } from '../../system/content';
import { badInput } from '../../system/errors';
import { resolveCommit } from '../../system/git';
import { gatherFacts } from '../proof/facts';
import { unwaived } from '../proof/waiver-rules';
import { openRunIfAny, type Run } from '../session/store';

function requireCommit(root: string, revision: string): string {
  const commit = resolveCommit(root, revision);
  if (!commit) throw badInput(`"${revision}" is not a commit in this repository.`, 'Give a branch, tag or commit id.');
  return commit;
}

export async function findIntegrityFindings(
  root: string,
  base?: string,
  head?: string,
): Promise<{ run?: Run; findings: Finding[]; waived: Finding[] }> {
  if (base !== undefined) {
    const from = requireCommit(root, base);
    return {
      findings: await findWeakenings(
        root,
        from,
        head === undefined ? hashWorkingContent(root) : requireCommit(root, head),
      ),
      waived: [],
    };
  }
  const run = head === undefined ? await openRunIfAny(root) : undefined;
  if (!run)
    throw badInput(
      'Outside a run, and with --head, give the commit to compare with.',
      'elves integrity --base origin/main --head HEAD',
    );
  const { findings: all } = await gatherFacts(run);
  const open = new Set(unwaived(run.session, all));
  return { run, findings: [...open], waived: all.filter((finding) => !open.has(finding)) };
}
