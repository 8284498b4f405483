import { test } from 'vitest';
import { manualPage } from '../helpers/manual';
import { openBatch, startedRun } from '../helpers/night';
import { elves, write } from '../helpers/repo';

const shows = manualPage('docs/gates.md');

test('the gates of a project whose linter is red', async () => {
  const dir = await startedRun({
    'elves.config.json': { proof: { budget_seconds: 0 } },
    Makefile: `lint:\n\t@awk '/^var / { print FILENAME ":" FNR ":1: no var"; n++ } END { exit n > 0 }' src/cart.js\n`,
    'ci/tests.sh': 'ls src\n',
    '.github/workflows/ci.yml': { on: ['push'], jobs: { check: { steps: [{ run: 'sh ci/tests.sh' }] } } },
    'src/cart.js': 'var a;\nvar b;\n',
  });
  shows('elves gates list', (await elves(dir, ['gates', 'list'])).out);
  await openBatch(dir);
  for (const added of ['', 'var c;\n']) {
    write(dir, { 'src/cart.js': `let z;\nvar a;\nvar b;\n${added}` });
    shows('elves gates run', (await elves(dir, ['gates', 'run'])).out);
  }
});
