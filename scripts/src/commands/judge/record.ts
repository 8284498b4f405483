import { defineCommand } from '../../cli/command';
import { BY, FILE, lines, withNext } from '../../cli/in-run';
import { recordVerdicts } from '../../run/review/judge';
import { THE_AUTHOR } from '../../run/review/reader';
import { openRun } from '../../run/session/store';
import { readInput } from '../../system/data';

export default defineCommand({
  summary: 'Record one verdict for each intention',
  example: 'elves judge record --file .elves/drafts/verdicts.json --by subagent',
  flags: { file: FILE, by: BY },
  async run({ file, by = THE_AUTHOR }) {
    const data = await readInput(file);
    const run = await openRun();
    const { missing, blocked } = await recordVerdicts(run, data, by);
    const text = lines(
      'The verdicts are recorded.',
      blocked && 'That was the last round: the batch is blocked, and its work is kept on a ref.',
    );
    return withNext(run, { text, data: { open: missing, blocked } });
  },
});
