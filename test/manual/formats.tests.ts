import { test } from 'vitest';
import { cloneOf } from '../git/helpers';
import { manualPage } from '../helpers/manual';
import { startedRun } from '../helpers/night';
import { elves } from '../helpers/repo';

const shows = manualPage('docs/formats.md');

test('a run is taken up in another clone', async () => {
  const clone = cloneOf(await startedRun({}, { remote: true }));
  shows('elves resume', (await elves(clone, ['resume'])).out);
});
