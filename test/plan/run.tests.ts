// A plan as a run lives with it: edited, moved, and written in at the end.
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { openRun, updateSession } from '../../scripts/src/run/session/store';
import { doBatch, next, openBatch, proveWork, refused, sample, session, startedRun } from '../helpers/night';
import { exists, git, ok, read, repository, write } from '../helpers/repo';

const move = (dir, from, to) => {
  fs.mkdirSync(path.dirname(path.join(dir, to)), { recursive: true });
  git(dir, 'mv', from, to);
};

test('an edit’s dropped batch, criterion and check are recorded, until they are put back', async () => {
  const plan = (more, last) => `# Plan\n## Batch 1: A\n- [ ] a\n${more}${last}`;
  const [more, last] = [
    '\nAcceptance criteria:\n- It adds\n',
    '## Batch 2: B\n- [ ] b\n## Validation\n- `test -d src`\n',
  ];
  const dir = await startedRun({ 'plan.md': plan(more, last) });
  await ok(write(dir, { 'plan.md': plan('', '') }), ['plan', 'accept']);
  expect(session(dir).plan_dropped).toEqual([
    { kind: 'batch', batch: 'B', text: 'B' },
    { kind: 'criterion', batch: 'A', text: 'It adds' },
    { kind: 'check', batch: '', text: 'test -d src' },
  ]);
  await ok(write(dir, { 'plan.md': plan('', last) }), ['plan', 'accept']);
  expect(session(dir)).toMatchObject({ plan_checks: ['test -d src'], plan_dropped: [{ kind: 'criterion' }] });
});

test('a task may move the plan, which is then ticked and committed where it went', async () => {
  const dir = await startedRun({ 'plan.md': '# Plan\n## Batch 1: A\n- [ ] a\n- [ ] Move this plan to `done/`\n' });
  await openBatch(dir);
  move(dir, 'plan.md', 'done/first.md');
  expect((await next(dir)).step).toBe('plan-edited');
  expect(await ok(dir, ['plan', 'accept'])).toMatchObject({ moved_to: 'done/first.md', edited: false });
  await proveWork(dir, { 'src/a.js': 'export const a = 1;\n' });
  await ok(dir, ['batch', 'complete']);
  expect(await ok(dir, ['finish'])).toMatchObject({ ready: true });
  expect(git(dir, 'show', 'HEAD:done/first.md')).not.toContain('[ ]');
  expect([git(dir, 'status', '--porcelain'), git(dir, 'ls-files', 'plan.md')]).toEqual(['', '']);
});

test('a moved plan survives its batch being blocked, and a deleted one has a way back', async () => {
  const dir = await startedRun();
  await openBatch(dir);
  move(dir, 'plan.md', 'done/plan.md');
  await ok(dir, ['plan', 'accept']);
  await ok(write(dir, { 'src/a.js': 'export const a = 1;\n' }), ['commit', 'Add a']);
  await ok(dir, ['batch', 'block', '--why', 'It needs a decision']);
  expect(read(dir, session(dir).plan_path)).toBe(sample['plan.md']);
  fs.rmSync(path.join(dir, session(dir).plan_path));
  expect(await refused(dir, ['plan', 'accept'])).toEqual(['plan']);
});

test('a plan folder with no boxes ends known as finished, with its notes, its report and its prompt archived', async () => {
  const dir = repository({
    ...sample,
    'plan.md': null,
    'plans/x/SUMMARY.md': '# Plan\n\n## Phase 1: Double\n\nWrite it.\n\n## Decision Log\n\nNone yet.\n',
    'plans/archived/old.md': 'Old\n',
    'prompts/phase-1-double.md': 'Mind the sign.\n',
    'prompts/archived/phase-0.md': 'Old\n',
  });
  await ok(dir, ['start', 'plans/x', '--local']);
  await ok(dir, ['note', 'decision', 'Keep whole numbers']);
  await doBatch(dir);
  const commits = Number(git(dir, 'rev-list', '--count', 'HEAD'));
  expect(await ok(dir, ['finish'])).toMatchObject({ ready: true });
  expect([git(dir, 'status', '--porcelain'), Number(git(dir, 'rev-list', '--count', 'HEAD'))]).toEqual([
    '',
    commits + 1,
  ]);
  expect(read(dir, 'plans/x/SUMMARY.md')).toMatch(/## Decision Log\n\n- \([\d-]+\) Keep whole numbers\n$/);
  expect(read(dir, 'plans/x/EXECUTION-REPORT.md')).toContain('Batch 1 (Double): complete');
  expect(exists(dir, 'prompts/archived/phase-1-double.md')).toBe(true);
  expect(await refused(dir, ['start', 'plans/x', '--local'])).toEqual(['plan']);
  expect((await ok(dir, ['plan', 'archive', 'plans/x'])).path).toBe('plans/archived/x/SUMMARY.md');
});

test("a plan that is headed like every other takes its folder's name, and the agent is shown what it carries out", async () => {
  const change = 'openspec/changes/add-list';
  const dir = repository({
    ...sample,
    [`${change}/tasks.md`]: '# Implementation Tasks\n\n## 1. Core\n- [ ] 1.1 List\n\n## 2. Errors\n- [ ] 2.1 Refuse\n',
    [`${change}/proposal.md`]: '# Add a list command\n',
  });
  const { next: step } = await ok(dir, ['start', change, '--local']);
  expect(session(dir).title).toBe('Implementation Tasks: add list');
  expect(step.instruction).toContain(`It carries out ${change}/proposal.md`);
  expect(read(dir, session(dir).survival_guide_path)).toContain(`${change}/proposal.md`);
});

test('a step that an earlier release listed, and that the run does anyway, is not called dropped', async () => {
  const dir = await startedRun({ 'plan.md': '# Plan\n\n## Batch 1: One\n\n- [ ] Add one\n- [ ] Commit\n' });
  await updateSession(await openRun(dir), ({ batches }) => batches[0].scope.tasks.push('Commit'));
  await ok(write(dir, { 'plan.md': `${read(dir, 'plan.md')}- [ ] Add two\n` }), ['plan', 'accept']);
  expect(session(dir).plan_dropped).toEqual([]);
});
