import { defineCommand } from '../cli/command';
import { findWeakenings } from '../integrity/compare';
import { contentId } from '../system/content';
import { badInput, EXIT } from '../system/errors';
import { requireRoot, resolveCommit } from '../system/git';
import { count, oneLine } from '../system/strings';

function requireCommit(root: string, revision: string): string {
  const commit = resolveCommit(root, revision);
  if (!commit) throw badInput(`"${revision}" is not a commit in this repository.`, 'Give a branch, tag or commit id.');
  return commit;
}

export default defineCommand({
  summary: 'Find tests and gates that were weakened',
  example: 'elves integrity --base origin/main --head HEAD',
  flags: {
    base: { type: 'string', required: true, describe: 'The commit to compare with' },
    head: { type: 'string', describe: 'The commit to check; the working files if unset' },
  },
  async run({ base, head }) {
    const root = requireRoot();
    const from = requireCommit(root, base);
    const findings = await findWeakenings(root, from, head === undefined ? contentId(root) : requireCommit(root, head));
    if (findings.length === 0) return { data: { findings }, text: 'No test or gate was weakened.' };
    const lines = findings.map(({ id, file, line, message }) => `  ✗ ${id} ${oneLine(file)}:${line} ${message}`);
    return { data: { findings }, text: [`${count(findings.length, 'finding')}:`, ...lines].join('\n'), code: EXIT.no };
  },
});
