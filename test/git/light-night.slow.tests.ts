// The run's files live on a ref of their own, and the branch holds only the work.
import fs from 'node:fs';
import { expect, test } from 'vitest';
import { doBatch, next, openBatch, planOf, refused, sample, session, startedRun } from '../helpers/night';
import { elves, exists, folder, git, ok, read, repository, write } from '../helpers/repo';
import { addHook, cloneOf, holdsText, originOf, refsOf, subjects } from './helpers';

const GUIDE = 'docs/plans/plan-survival-guide.md';
const START = ['start', 'plan.md', '--local', '--branch', 'feat/night'];
const ticks = (text) => text.match(/\[.\]/g).join('');

test('two work commits cost one more commit and hook run, and leave nothing to tidy', async () => {
  const dir = repository(sample, { remote: true });
  const log = `${folder()}/log`;
  addHook(`${dir}/.git`, 'pre-commit', `echo commit >> ${log}`);
  addHook(`${dir}/.git`, 'pre-push', `echo push >> ${log}`);
  const excluded = read(dir, '.git/info/exclude');
  await ok(dir, START);
  const { session_id: id } = session(dir);
  expect(git(dir, 'status', '--porcelain')).toBe('');
  await ok(dir, ['note', 'scout', 'Tidy the imports']);
  await doBatch(dir);
  expect(ticks(git(dir, 'show', 'HEAD:plan.md'))).toBe('[ ][ ]');
  await doBatch(dir);
  expect(ticks(git(dir, 'show', 'HEAD:plan.md'))).toBe('[x][ ]');
  await ok(dir, ['ready']);
  await ok(dir, ['finish']);

  expect(subjects(dir)).toEqual(['Change src/batch-1.js', 'Change src/batch-2.js', 'Record what the run did']);
  expect(fs.readFileSync(log, 'utf8')).toBe(`push\n${'commit\npush\n'.repeat(3)}`);
  expect(git(dir, 'diff', '--name-only', 'main').split('\n')).toEqual(['plan.md', 'src/batch-1.js', 'src/batch-2.js']);
  expect(refsOf(originOf(dir))).toEqual([`refs/elves/runs/${id}`, 'refs/heads/feat/night', 'refs/heads/main']);
  expect(git(dir, 'rev-parse', 'elves/pre-batch-1')).toBe(git(dir, 'rev-parse', 'main'));
  expect([git(dir, 'tag'), git(dir, 'status', '--porcelain', '--ignored')]).toEqual(['', '!! .elves/']);
  expect(read(dir, '.git/info/exclude')).toBe(excluded);

  const clone = cloneOf(dir, '-b', 'feat/night');
  expect(await ok(clone, ['finish'])).toMatchObject({ state: 'finished', push: 'none' });
  expect(await ok(clone, ['status'])).toMatchObject({ state: 'finished', ready: true });
  await ok(write(clone, { 'second.md': planOf('More') }), ['start', 'second.md', '--local']);
  expect((await ok(clone, ['scout', 'list'])).items).toMatchObject([{ text: 'Tidy the imports' }]);
});

test("a clone gets the waiting tick and the kept work, and the first clone catches up with the clone's", async () => {
  const dir = await startedRun({ 'plan.md': planOf('One', 'Two') }, { remote: true });
  await doBatch(dir);
  await openBatch(dir);
  write(dir, { 'src/half.js': 'half' });
  const { kept_refs: kept } = await ok(dir, ['batch', 'block', '--why', 'Unsure', '--question', 'Round up?']);
  const clone = cloneOf(dir);
  await ok(clone, ['resume']);
  expect(session(clone).batches[1].question).toBe('Round up?');
  expect([ticks(read(clone, 'plan.md')), git(clone, 'show', `${kept[0]}:src/half.js`)]).toEqual(['[x][ ]', 'half']);
  expect(git(clone, 'rev-parse', 'elves/pre-batch-1')).toBe(git(clone, 'rev-parse', 'origin/main'));
  await ok(clone, ['batch', 'start', '2']);
  await ok(write(clone, { 'src/two.js': '' }), ['commit', 'Add two']);
  await ok(dir, ['resume']);
  expect([git(dir, 'rev-parse', 'HEAD'), git(dir, 'status', '--porcelain')]).toEqual([
    git(clone, 'rev-parse', 'HEAD'),
    '',
  ]);
  expect(session(dir).batches[1].status).toBe('in_progress');
});

test("two clones that both write the run's ref lose neither's record nor a line of the guide", async () => {
  const dir = await startedRun({}, { remote: true });
  const clone = cloneOf(dir);
  await ok(clone, ['resume']);
  write(clone, { [GUIDE]: read(clone, GUIDE).replace(/None were read.*/, 'Never round.') });
  await ok(clone, ['stop', '--why', 'From the phone']);
  const ref = `refs/elves/runs/${session(dir).session_id}`;
  const theirs = git(originOf(dir), 'rev-parse', ref);
  await ok(dir, ['batch', 'skip', '--why', 'It is there']);
  expect(git(originOf(dir), 'merge-base', theirs, ref)).toBe(theirs);
  expect(git(originOf(dir), 'show', `${ref}:${GUIDE}`)).toContain('Never round.');
  expect(session(dir).batches[0].status).toBe('skipped');
});

test('a remote that refuses the ref gets the files on the branch', async () => {
  const dir = repository(sample, { remote: true });
  addHook(originOf(dir), 'update', 'case "$1" in refs/heads/*) ;; *) exit 1;; esac');
  expect((await ok(dir, START)).message).toContain('committed to the branch');
  expect(await ok(cloneOf(dir), ['resume'])).toMatchObject({ branch: 'feat/night', message: '' });
  git(dir, 'pull', '-q');
  await ok(dir, ['batch', 'block', '--why', 'Enough']);
  await ok(dir, ['finish']);
  expect(git(dir, 'diff', '--name-only', 'main')).toBe('');
  expect(await ok(cloneOf(dir, '-b', 'feat/night'), ['status'])).toMatchObject({ state: 'finished' });
});

test('with --no-push nothing reaches the remote', async () => {
  const dir = await startedRun({ 'plan.md': planOf('Only') }, { remote: true, flags: ['--no-push'] });
  await doBatch(dir);
  await ok(dir, ['finish']);
  expect(refsOf(originOf(dir))).toEqual(['refs/heads/main']);
});

test('rollback.tags makes real tags, and pushes them', async () => {
  const config = { ...sample['elves.config.json'], rollback: { tags: true } };
  const dir = await startedRun({ 'elves.config.json': config }, { remote: true });
  await ok(dir, ['batch', 'start']);
  await ok(write(dir, { 'src/a.js': '' }), ['commit', 'Add a']);
  expect(git(originOf(dir), 'tag')).toBe('elves/pre-batch-1');
});

test('an ignored plan stays on the disk, and none of it reaches the remote', async () => {
  const plan = '# Plan\n\n## Batch 1: Only\n\n- [ ] Outwit the competitor\n';
  const config = { ...sample['elves.config.json'], cleanup: { keep_plan: false } };
  const dir = await startedRun(
    { '.gitignore': 'plan.md\n', 'plan.md': plan, 'elves.config.json': config },
    { remote: true },
  );
  await doBatch(dir);
  await ok(dir, ['finish']);
  git(dir, 'switch', '-q', 'main');
  expect([ticks(read(dir, 'plan.md')), holdsText(originOf(dir), 'Outwit')]).toEqual(['[x]', false]);
});

test('a stash leaves the run alone, and ticks that were lost with one are back at the end', async () => {
  const dir = await startedRun({ 'plan.md': planOf('Only') });
  await doBatch(dir);
  git(dir, 'stash', '-q', '--include-untracked');
  expect(git(dir, 'stash', 'show', '--include-untracked', '--name-only')).toBe('plan.md');
  await ok(dir, ['finish']);
  expect(ticks(git(dir, 'show', 'HEAD:plan.md'))).toBe('[x]');
});

test("two runs take turns in one checkout, and a committed guide ends as the person's", async () => {
  const guide = '# Guide\n\n## Mission\n\nMine.\n';
  const dir = await startedRun({ [GUIDE]: guide, 'other.md': planOf('Other') });
  await ok(dir, ['note', 'decision', 'Of the first run']);
  expect(git(dir, 'status', '--porcelain')).toBe('');
  git(dir, 'switch', '-q', 'main');
  expect(await refused(dir, ['batch', 'start'])).toEqual(['branch']);
  expect((await ok(dir, ['start', 'other.md'])).branch).toBe('elves/other');
  expect(read(dir, GUIDE)).toBe(guide);
  await ok(dir, ['resume', '--branch', 'feat/night']);
  expect(session(dir).notes).toMatchObject([{ text: 'Of the first run' }]);
  await ok(dir, ['batch', 'block', '--why', 'Enough']);
  await ok(dir, ['finish']);
  expect([read(dir, GUIDE), git(dir, 'status', '--porcelain'), subjects(dir)]).toEqual([guide, '', []]);
  expect((await ok(dir, ['resume'])).branch).toBe('elves/other');
});

test('a run in a linked worktree is hidden there, and is repaired from its ref after git clean', async () => {
  const dir = repository(sample);
  const linked = `${folder()}/linked`;
  git(dir, 'worktree', 'add', '-q', '--detach', linked);
  await ok(linked, START);
  expect([git(linked, 'status', '--porcelain'), exists(dir, '.elves-session.json')]).toEqual(['', false]);
  git(linked, 'clean', '-qfdx');
  expect((await elves(linked, ['next'])).code).not.toBe(0);
  await ok(linked, ['resume']);
  expect((await next(linked)).step).toBe('start-batch');
});
