import { test } from 'vitest';
import { manualPage } from '../helpers/manual';
import { commitAll, elves, repository, write } from '../helpers/repo';

const shows = manualPage('docs/test-integrity.md');

const files = (methods, runner) => ({
  'cors.test.js': `it('allows', () => expect(allowed()).toBe('${methods}'));
it('lists', () => expect(preflight().methods).toBe('${methods}'));
${runner}('caches', () => expect(preflight().maxAge).toBe(600));
`,
  'test/CorsTest.kt': `val methods = "${methods}"\n`,
});

test('the manual shows what integrity prints', async () => {
  const dir = repository(files('GET,HEAD,PUT', 'it'));
  commitAll(write(dir, files('GET,HEAD', 'it.skip')));
  shows('elves integrity', (await elves(dir, ['integrity', '--base', 'HEAD^', '--head', 'HEAD'])).text);
});
