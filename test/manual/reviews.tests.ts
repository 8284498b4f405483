import { test } from 'vitest';
import { manualPage } from '../helpers/manual';
import { review, startedRun } from '../helpers/night';
import { elves, write } from '../helpers/repo';
import { begin } from '../helpers/short-way';

const shows = manualPage('docs/reviews.md');

test('review show prints a finding as the manual does', async () => {
  const dir = await startedRun();
  await begin(dir);
  write(dir, { 'src/double.js': 'export const double = (n) => n + 2;\n' });
  const finding = { severity: 'warning', summary: 'It adds', file: 'src/double.js', line: 1 };
  await review(dir, { findings: [{ ...finding, reproduced: 'double(3) gives 5' }] });
  shows('elves review show', (await elves(dir, ['review', 'show'])).out);
});
