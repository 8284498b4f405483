// A project in a subfolder has its own records, and falls back on the repository's.
import path from 'node:path';
import { expect, test } from 'vitest';
import { TRACKER_FILE } from '../../scripts/src/records/features/find';
import { doBatch } from '../helpers/night';
import { git, ok, read, repository } from '../helpers/repo';

const GAPS = '# Known gaps\n\n## Open Items\n';
const LICENSED =
  '<!--\nCopyright: the authors\n-->\n---\ntitle: Whole cents\nstatus: accepted\n---\n\n## Context\n\nRounding.\n';

test('a night in a subfolder keeps up that project’s records, under the repository’s decisions', async () => {
  const dir = repository({
    'docs/adr/0001-money.md': LICENSED,
    'docs/known-gaps.md': GAPS,
    'shop/elves.config.json': { gates: { test: 'true' } },
    'shop/docs/known-gaps.md': GAPS,
    [`shop/${TRACKER_FILE}`]: { features: { FR1: { name: 'Double', status: 'not_started' } } },
    'shop/plan.md': '# Plan\n\n## Batch 1: Double\n\nImplements: FR1\n\n- [ ] Add it\n- [ ] Add fractions (deferred)\n',
  });
  const shop = path.join(dir, 'shop');
  expect((await ok(shop, ['adr', 'list'])).adrs).toMatchObject([{ title: 'Whole cents', status: 'accepted' }]);
  await ok(shop, ['start', 'plan.md', '--local']);
  await ok(shop, ['note', 'learning', 'Numbers arrive as strings']);
  await doBatch(dir, { 'shop/a.js': 'export const a = 1;\n' });
  expect(await ok(shop, ['finish'])).toMatchObject({ ready: true });
  expect([git(dir, 'status', '--porcelain'), read(dir, 'docs/known-gaps.md')]).toEqual(['', GAPS]);
  expect((await ok(shop, ['gaps', 'list'])).open).toMatchObject([{ title: expect.stringContaining('Add fractions') }]);
  expect(JSON.parse(read(shop, TRACKER_FILE)).features.FR1.status).toBe('complete');
  expect(read(shop, 'docs/elves/learnings.md')).toContain('Numbers arrive as strings');
});
