import { test } from 'vitest';
import { manualPage } from '../helpers/manual';
import { elves, folder } from '../helpers/repo';

const shows = manualPage('docs/notifications.md');

test('a channel is tried as the page says', async () => {
  shows(
    'elves notify --test',
    (await elves(folder(), ['notify', '--test'], { vars: { ELVES_NOTIFY_CMD: 'true' } })).out,
  );
});
