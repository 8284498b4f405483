import { expect, test } from 'vitest';
import { TRACKER_FILE } from '../../scripts/src/records/features/find';
import { doBatch, sample } from '../helpers/night';
import { commitAll, git, ok, read, repository, write } from '../helpers/repo';

const PRD = 'docs/prds/numbers.md';
const GAPS = 'docs/v0.1.0/known-gaps.md';

const prd = `# Numbers

## Requirements

- FR1 Double a number
- FR2 Halve a number

## Phases

| # | Phase | Description | Status | Depends on | Plan |
|---|---|---|---|---|---|
| 1 | Doubling | Double a number (FR1) | pending | - | - |
| 2 | Halving | Halve a number (FR2) | pending | 1 | - |
`;

/** What an agent does with the scaffold: fills in what is to be decided, and commits it. */
function fillIn(dir, plan, moreTasks = '') {
  const filled = read(dir, plan)
    .replace('**Tasks:**\n\n', `**Tasks:**\n\n${moreTasks}`)
    .replace('`TBD`', '`test -d src`');
  commitAll(write(dir, { [plan]: filled.replaceAll('TBD', 'As agreed') }), 'Plan the night');
}

test('a PRD becomes a plan, and what its night defers and learns reaches the second plan', async () => {
  const dir = repository({ ...sample, 'plan.md': null, [PRD]: prd, [GAPS]: '# Known gaps\n\n## Open Items\n' });
  await ok(dir, ['features', 'init', PRD]);
  const first = await ok(dir, ['plan', 'new', 'doubling', '--prd', PRD]);
  fillIn(dir, first.path, '- [ ] Double fractions (deferred, because rounding is undecided)\n');

  await ok(dir, ['start', first.path, '--local', '--branch', 'feat/doubling']);
  await ok(dir, ['note', 'learning', 'Numbers arrive as strings']);
  await doBatch(dir);
  expect(await ok(dir, ['finish'])).toMatchObject({ ready: true });
  expect(git(dir, 'status', '--porcelain')).toBe('');
  expect(JSON.parse(read(dir, TRACKER_FILE)).features).toMatchObject({
    FR1: { status: 'complete' },
    FR2: { status: 'not_started' },
  });
  expect((await ok(dir, ['history'])).runs).toMatchObject([
    { branch: 'feat/doubling', batches: [{ status: 'complete' }] },
  ]);

  git(dir, 'switch', '-q', 'main');
  git(dir, 'merge', '-q', 'feat/doubling');
  const offered = await ok(dir, ['plan', 'new', 'halving', '--prd', PRD]);
  expect(offered).toMatchObject({ phase: { title: 'Halving' }, open_gaps: [{ ref: 'DF-1' }] });
  const second = await ok(dir, ['plan', 'new', 'halving', '--prd', PRD, '--gaps', 'DF-1']);
  expect(read(dir, second.path)).toContain('Double fractions');
  expect(await ok(dir, ['gaps', 'list'])).toMatchObject({
    open: [],
    resolved: [{ id: 'DF-1', resolved_in: `Transferred to ${second.path}` }],
  });

  fillIn(dir, second.path);
  await ok(dir, ['start', second.path, '--local', '--branch', 'feat/halving']);
  expect(read(dir, 'docs/plans/halving-survival-guide.md')).toContain(
    '## Learnings from Earlier Runs\n\n- Numbers arrive as strings',
  );
  const { batches } = JSON.parse(read(dir, '.elves-session.json'));
  expect(batches.flatMap(({ scope }) => scope.tasks).join('\n')).toContain('Double fractions');
});
