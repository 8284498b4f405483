import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { doBatch, planOf, sample, session } from '../helpers/night';
import { folder, git, ok, repository } from '../helpers/repo';
import { SYSTEMS } from './systems';

/** As /tmp and /var are on macOS. */
function linkTo(target) {
  const link = path.join(folder(), 'link');
  fs.symlinkSync(target, link);
  return link;
}

test('on macOS a night is whole with the project and the temporary folder behind links, and the plan in other letters', async () => {
  const dir = linkTo(repository({ ...sample, 'plan.md': null, 'docs/Plan.md': planOf('Double') }));
  const options = { vars: { ...SYSTEMS.macOS, TMPDIR: linkTo(folder()), PWD: dir } };
  await ok(dir, ['start', 'Docs/plan.md', '--local'], options);
  expect(session(dir)).toMatchObject({ plan_path: 'docs/Plan.md', plan_files: ['docs/Plan.md'] });
  await doBatch(dir, { 'double.md': '2\n' }, options);
  await ok(dir, ['finish'], options);
  expect(git(dir, 'show', 'HEAD:docs/Plan.md')).toContain('- [x] Add double');
  expect(git(dir, 'status', '--porcelain')).toBe('');
});
