import { test } from 'vitest';
import { manualPage } from '../helpers/manual';
import { startedRun } from '../helpers/night';
import { elves } from '../helpers/repo';

const shows = manualPage('docs/guard.md');

test('a force push is denied', async () => {
  const input = { tool_name: 'Bash', tool_input: { command: 'git push --force' } };
  shows('echo', (await elves(await startedRun(), ['hook', 'pre-tool'], { input })).err);
});
