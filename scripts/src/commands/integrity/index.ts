import { defineCommand } from '../../cli/command';
import { lines, withNext } from '../../cli/in-run';
import { findIntegrityFindings } from '../../run/work/integrity';
import { EXIT } from '../../system/errors';
import { requireRoot } from '../../system/git';
import { count, oneLine, shorten } from '../../system/strings';

export default defineCommand({
  summary: 'Find tests and gates that were weakened',
  example: 'elves integrity --base origin/main --head HEAD',
  flags: {
    base: { type: 'string', describe: 'The commit to compare with; in a run, the last proved content if unset' },
    head: { type: 'string', describe: 'The commit to check; the working files if unset' },
  },
  async run({ base, head }) {
    const { run, findings, waived } = await findIntegrityFindings(requireRoot(), base, head);
    const rows = findings
      .slice(0, 100)
      .map(({ id, file, line, message }) => `  ✗ ${id} ${shorten(oneLine(`${file}:${line} ${message}`), 300)}`);
    const text = lines(
      findings.length === 0 ? 'No test or gate was weakened.' : `${count(findings.length, 'finding')}:`,
      ...rows,
      findings.length > rows.length && '  The rest are in --json.',
      waived.length > 0 && `${count(waived.length, 'other')} waived.`,
    );
    const outcome = { text, data: { findings, waived }, code: findings.length > 0 ? EXIT.no : EXIT.yes };
    if (!run) return outcome;
    const ways = 'Next: undo each, or: elves integrity waive ID --quote "PASSAGE" --why "REASON"';
    const answer = await withNext(run, outcome);
    return findings.length > 0 ? { ...answer, text: lines(text, ways) } : answer;
  },
});
