import { test } from 'vitest';
import { manualPage } from '../helpers/manual';
import { elves, repository } from '../helpers/repo';

const shows = manualPage('docs/configuration.md');

test('a setting for this machine is saved and read', async () => {
  const dir = repository();
  shows('elves config set', (await elves(dir, ['config', 'set', 'budget_hours', '6', '--local'])).out);
  shows('elves config get', (await elves(dir, ['config', 'get', 'budget_hours'])).out);
});
