import { test } from 'vitest';
import { manualPage } from '../helpers/manual';
import { elves, repository } from '../helpers/repo';

const shows = manualPage('docs/install.md');

test('the skill is installed as the page says', async () => {
  shows('/path/to/elves/scripts/elves install', (await elves(repository(), ['install'])).out);
});
