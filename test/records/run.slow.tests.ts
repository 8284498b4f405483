import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { TRACKER_FILE } from '../../scripts/src/records/features/find';
import { listGaps } from '../../scripts/src/records/gaps';
import { bookkeepingOf } from '../../scripts/src/run/session/bookkeeping';
import { hashWorkingContent } from '../../scripts/src/system/content';
import { repositoryOnGitHub } from '../helpers/github-server';
import { doBatch, openBatch, planOf, proveWork, sample, session, startedRun } from '../helpers/night';
import { elves, git, ok, read } from '../helpers/repo';

const GAPS = 'docs/v1.0.0/known-gaps.md';
const NO_GAPS = '# Known gaps\n\n## Open Items\n\n(none)\n';
const ONE_BATCH = { 'plan.md': planOf('Double') };

test('a completed batch marks the features that it names without spoiling its proof, and a rollback takes them back', async () => {
  const statuses = () => JSON.parse(read(dir, TRACKER_FILE)).features.map(({ status }) => status);
  const dir = await startedRun({
    'plan.md':
      '# Plan\n\n## Batch 1: Double (FR1)\n\n**Implements:** FR2\n\n- [ ] Add it without touching FR3\n\n## Batch 2: More of FR2\n\n- [ ] Add it\n',
    [TRACKER_FILE]: { features: ['FR1', 'FR2', 'FR3'].map((id) => ({ id, status: 'planned' })) },
    'TODO.md': '- [ ] FR1 Double\n- [ ] FR2 More\n',
    'docs/adr/0001-a.md': '# 1. Keep functions pure\n\nStatus: accepted\n',
    'docs/adr/0002-b.md': '# 2. Use classes\n\nStatus: rejected\n',
  });
  await openBatch(dir);
  await proveWork(dir, { 'src/double.js': '' });
  const brief = read(dir, '.elves/briefs/review.md');
  expect(brief).toMatch(/breach of one is a blocking finding.*\n\n- Keep functions pure: `docs\/adr\/0001-a.md`\n\n/);

  await ok(dir, ['batch', 'complete']);
  expect(statuses()).toEqual(['complete', 'partial', 'planned']);
  expect(read(dir, 'TODO.md')).toBe('- [x] FR1 Double\n- [ ] FR2 More\n');
  expect(hashWorkingContent(dir, bookkeepingOf(dir, session(dir)))).toBe(session(dir).batches[0].proof.content);

  await ok(dir, ['batch', 'rollback', '1', '--why', 'Wrong way']);
  expect(statuses()).toEqual(['planned', 'planned', 'planned']);
  expect(read(dir, 'TODO.md')).toBe('- [ ] FR1 Double\n- [ ] FR2 More\n');
});

test('a finish that is killed after filing files each gap and learning once', async () => {
  const dir = await startedRun({ ...ONE_BATCH, [GAPS]: NO_GAPS });
  await ok(dir, ['note', 'learning', 'The tests need TZ=UTC']);
  await ok(dir, ['batch', 'block', '1', '--why', 'No key for the sandbox']);
  const hook = path.join(dir, '.git/hooks/pre-commit');
  const dying = elves(dir, ['finish']);
  fs.writeFileSync(hook, `#!/bin/sh\ngrep -q NI-1 ${GAPS} || exit 0\nkill -9 ${dying.child.pid}\nexit 1\n`, {
    mode: 0o755,
  });
  expect((await dying).code).toBe(null);
  fs.rmSync(hook);

  await ok(dir, ['finish']);
  expect(listGaps(dir).open).toMatchObject([
    { id: 'NI-1', title: 'Double', reason: 'It is blocked: No key for the sandbox' },
  ]);
  expect(read(dir, 'docs/elves/learnings.md').match(/TZ=UTC/g)).toHaveLength(1);
  expect(git(dir, 'status', '--porcelain')).toBe('');
});

test('records that cannot be understood are left alone, and the night ends with a word about them', async () => {
  const dir = await startedRun({
    'plan.md': `${planOf('Double')}\n- [ ] Triple (deferred)\n`,
    [GAPS]: 'We have some gaps.\n',
    [TRACKER_FILE]: '{ "features": ',
  });
  await doBatch(dir);
  const { summary } = await ok(dir, ['finish']);
  expect(summary.match(/The (?:feature tracker was|known gaps were) not \w+/g)).toEqual([
    'The feature tracker was not updated',
    'The known gaps were not filed',
  ]);
  expect(git(dir, 'diff', '--name-only', 'main', '--', GAPS, TRACKER_FILE)).toBe('');
});

test('a project that keeps no records gains none', async () => {
  const dir = await startedRun(ONE_BATCH);
  await ok(dir, ['batch', 'block', '1', '--why', 'No key']);
  await ok(dir, ['finish']);
  expect(git(dir, 'diff', '--name-only', 'main')).toBe('');
});

test('a setting files the gaps as GitHub issues too', async () => {
  const config = { ...sample['elves.config.json'], records: { gap_issues: true } };
  const { dir, hub } = await repositoryOnGitHub({ ...sample, ...ONE_BATCH, 'elves.config.json': config });
  const options = { vars: hub.vars };
  await ok(dir, ['start', 'plan.md', '--branch', 'feat/night'], options);
  await ok(dir, ['batch', 'block', '1', '--why', 'No key'], options);
  await ok(dir, ['finish'], options);
  expect(hub.issues).toMatchObject([{ title: 'Double', body: expect.stringContaining('blocked: No key') }]);
});
