import { defineCommand } from '../cli/command';
import { lines } from '../cli/in-run';
import { makeReport } from '../run/report/write';
import { requireRoot } from '../system/git';

export default defineCommand({
  summary: 'Write the morning report, for the run here or an earlier one',
  example: 'elves report --out ~/report.html',
  flags: {
    out: { type: 'string', describe: 'The file to write, or - to print it; under .elves/runs if unset' },
    format: { type: 'string', choices: ['html', 'md'], describe: "html unless the file's name ends in .md" },
    run: { type: 'string', describe: 'The id of an earlier run, as in .elves/runs' },
  },
  run(flags) {
    const made = makeReport(requireRoot(), flags);
    const text = lines(
      `The report: ${made.path}`,
      made.in_content &&
        'It is among the working files, where it makes the proof stale. Move it before the run goes on.',
      made.state !== 'finished' && 'Next: elves next',
    );
    return { text: made.content?.trimEnd() ?? text, data: made };
  },
});
