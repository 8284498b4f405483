import { test } from 'vitest';
import { manualPage } from '../helpers/manual';
import { elves, repository } from '../helpers/repo';

const shows = manualPage('docs/github-actions.md');

test('the workflow is installed as the page says', async () => {
  shows('elves install --workflow', (await elves(repository(), ['install', '--workflow', '--host', 'claude'])).out);
});
