import { defineCommand } from '../cli/command';

export default defineCommand({
  summary: "Print a commit message in the run's format",
  example: 'elves commit-message "Add the charge endpoint" --branch feat/pay --batch 3 --total 12',
  positionals: { summary: { type: 'string', required: true, describe: 'What the commit does' } },
  flags: {
    branch: { type: 'string', required: true, describe: 'The branch' },
    batch: { type: 'number', required: true, describe: 'The batch' },
    total: { type: 'number', required: true, describe: 'The number of batches' },
  },
  run({ summary, branch, batch, total }) {
    const message = `[${branch} · Batch ${batch}/${total}] ${summary}`;
    return { text: message, data: { message } };
  },
});
