import { defineCommand } from '../cli/command';
import { commitMessage } from '../run/work/commit-message';
import { readText } from '../system/text';

export default defineCommand({
  summary: "Print a commit message in the run's format",
  example: 'elves commit-message "Add the charge endpoint" --branch feat/pay --batch 3 --total 12',
  positionals: { summary: { type: 'string', required: true, describe: 'What the commit does' } },
  flags: {
    branch: { type: 'string', describe: 'Outside a run: the branch' },
    batch: { type: 'number', describe: 'Outside a run: the batch, 0 for set-up' },
    total: { type: 'number', describe: 'Outside a run: the number of batches' },
    'body-file': { type: 'string', describe: 'A file that says why, or - for standard input' },
  },
  async run({ 'body-file': bodyFile, ...options }) {
    const message = await commitMessage(process.cwd(), {
      ...options,
      body: bodyFile === undefined ? undefined : readText(bodyFile),
    });
    return { text: message, data: { message } };
  },
});
