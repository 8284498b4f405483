import { test } from 'vitest';
import { manualPage } from '../helpers/manual';
import { startedRun } from '../helpers/night';
import { elves, ok } from '../helpers/repo';

const shows = manualPage('docs/report.md');

const batches = [
  ['Webhooks', 'none'],
  ['Refunds', 'none'],
  ['Receipts', 'Batch 2'],
].map(([name, needs], i) => `## Batch ${i + 1}: ${name}\n\nDepends on: ${needs}\n\n- [ ] Add ${name}\n`);

test('status prints a run as the manual does', async () => {
  const dir = await startedRun({ 'plan.md': `# Payments\n\n${batches.join('\n')}` });
  await ok(dir, ['batch', 'block', '1', '--why', 'the bank gives no test certificate']);
  shows('elves status', (await elves(dir, ['status'])).out);
});
