import { test } from 'vitest';
import { manualPage } from '../helpers/manual';
import { startedRun } from '../helpers/night';
import { elves } from '../helpers/repo';
import { independentPlan } from '../lanes/helpers';

const shows = manualPage('docs/parallel.md');

test('a lane is opened', async () => {
  const dir = await startedRun({ 'plan.md': independentPlan('Double', 'Halve') });
  shows('elves batch start 2', (await elves(dir, ['batch', 'start', '2', '--worktree'])).out);
});
