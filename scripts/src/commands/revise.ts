import { defineCommand } from '../cli/command';
import { UNTIL } from '../cli/in-run';
import { revisedOutcome } from '../cli/revised';
import { reviseRun } from '../run/revise/revise';
import { readText } from '../system/text';

export default defineCommand({
  summary: 'Reopen a finished run: for review comments, an answer, a change, or to drop a batch',
  example: 'elves revise --batch 3 "Round half up, as the invoices do"',
  positionals: { text: { type: 'words', describe: "The person's words, or - for standard input" } },
  flags: {
    batch: { type: 'string', describe: 'Try this blocked or unfinished batch again, with TEXT as the answer' },
    drop: { type: 'string', describe: 'Take this complete batch out' },
    branch: { type: 'string', describe: "The run's branch, if it is not checked out" },
    until: UNTIL,
    local: { type: 'boolean', describe: 'Go on without the pull request' },
  },
  async run({ text: words, ...options }) {
    const text = words.join(' ') === '-' ? readText('-') : words.join(' ');
    return revisedOutcome(await reviseRun(process.cwd(), { ...options, text: text.trim() || undefined }));
  },
});
