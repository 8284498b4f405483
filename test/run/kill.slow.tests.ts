// Each command is killed at every point at which it changes something, and then given again.
import { expect, test } from 'vitest';
import { subjects } from '../git/helpers';
import { killEverywhere } from '../helpers/kill';
import { doBatch, openBatch, planOf, proveWork, sample, session, startedRun } from '../helpers/night';
import { git, ok, read, repository, write } from '../helpers/repo';

/** The branch and the run's ref are both on the remote, and nothing but `waiting` is uncommitted. */
function expectSaved(dir, waiting = '') {
  expect(git(dir, 'status', '--porcelain')).toBe(waiting);
  expect(git(dir, 'ls-remote', 'origin', 'feat/night')).toContain(git(dir, 'rev-parse', 'HEAD'));
  const recorded = git(dir, 'for-each-ref', '--format=%(objectname)%09%(refname)', 'refs/elves/runs');
  expect([git(dir, 'ls-remote', 'origin', 'refs/elves/runs/*'), recorded === '']).toEqual([recorded, false]);
}

test('start', async () => {
  const dir = repository(sample, { remote: true });
  await ok(dir, ['gates', 'run']);
  await killEverywhere(dir, ['start', 'plan.md', '--local', '--branch', 'feat/night'], (copy) => {
    expectSaved(copy);
    expect(subjects(copy)).toEqual([]);
  });
});

test('batch start and commit', async () => {
  const dir = await startedRun({}, { remote: true });
  await killEverywhere(dir, ['batch', 'start'], (copy) => {
    expect(git(copy, 'rev-parse', 'elves/pre-batch-1')).toBe(git(copy, 'rev-parse', 'HEAD'));
    expect(session(copy).batches[0]).toMatchObject({ status: 'in_progress', attempts: 1 });
  });
  await ok(dir, ['batch', 'start']);
  await killEverywhere(write(dir, { 'src/a.js': '' }), ['commit', 'Add a'], (copy) => {
    expectSaved(copy);
    expect(subjects(copy)).toEqual(['Add a']);
  });
});

test('batch complete', async () => {
  const dir = await startedRun({}, { remote: true });
  await openBatch(dir);
  await proveWork(dir, { 'src/a.js': '' });
  await killEverywhere(dir, ['batch', 'complete'], (copy) => {
    expectSaved(copy, 'M plan.md');
    expect(session(copy).batches.map(({ status }) => status)).toEqual(['complete', 'pending']);
    expect(read(copy, 'plan.md').match(/\[.\]/g)).toEqual(['[x]', '[ ]']);
  });
});

test('batch block', async () => {
  const dir = await startedRun({}, { remote: true });
  await openBatch(dir);
  await ok(write(dir, { 'src/a.js': 'committed' }), ['commit', 'Add a']);
  await killEverywhere(write(dir, { 'src/b.js': 'precious' }), ['batch', 'block', '--why', 'Stuck'], (copy) => {
    expectSaved(copy);
    const [first, second] = session(copy).batches;
    expect([first.status, second.status]).toEqual(['blocked', 'pending']);
    expect(git(copy, 'show', `${first.kept_refs[0]}:src/b.js`)).toBe('precious');
    expect(git(copy, 'ls-files', 'src')).toBe('src/sum.js');
  });
});

test('finish', async () => {
  const dir = await startedRun({ 'plan.md': planOf('Only') }, { remote: true });
  await doBatch(dir);
  const { session_id: id } = session(dir);
  await killEverywhere(dir, ['finish'], (copy) => {
    expectSaved(copy);
    expect(git(copy, 'diff', '--name-only', 'main').split('\n')).toEqual(['plan.md', 'src/batch-1.js']);
    expect(JSON.parse(read(copy, `.elves/runs/${id}/session.json`))).toMatchObject({
      state: 'finished',
      outcome: { ready: true },
    });
    expect(git(copy, 'status', '--porcelain', '--ignored')).toBe('!! .elves/');
    expect(read(copy, '.git/info/exclude')).not.toContain('elves');
    expect(JSON.parse(git(copy, 'show', `refs/elves/runs/${id}:.elves-session.json`)).state).toBe('finished');
    expect(git(copy, 'show', `refs/elves/runs/${id}:docs/plans/plan-survival-guide.md`)).toContain('## Mission');
    expect(read(copy, `.elves/runs/${id}/execution-log.md`)).toContain('Batch 1: Only');
  });
});
