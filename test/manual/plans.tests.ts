import { test } from 'vitest';
import { manualPage } from '../helpers/manual';
import { elves, folder, project, read, write } from '../helpers/repo';

const shows = manualPage('docs/plans.md');

test('the manual shows what its example plan gives', async () => {
  const [, plan] = /^```markdown\n([\s\S]*?)^```$/m.exec(read(project, 'docs/plans.md'));
  shows('elves plan', (await elves(write(folder(), { 'payments.md': plan }), ['plan', 'payments.md'])).text);
});
