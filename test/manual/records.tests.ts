import { test } from 'vitest';
import { manualPage } from '../helpers/manual';
import { elves, folder } from '../helpers/repo';

const shows = manualPage('docs/records.md');

test('the manual shows a gap being filed and listed', async () => {
  const dir = folder();
  shows('elves gaps add', (await elves(dir, ['gaps', 'add', 'DF', 'Retry on a timeout', '--reason', 'No time'])).text);
  shows('elves gaps list', (await elves(dir, ['gaps', 'list'])).text);
});
