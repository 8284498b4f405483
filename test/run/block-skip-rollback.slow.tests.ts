import { expect, test } from 'vitest';
import { contract, doBatch, openBatch, planOf, proveWork, refused, session, startedRun } from '../helpers/night';
import { exists, git, ok, read, write } from '../helpers/repo';

const batch = (id, needs) => `## Batch ${id}: Part ${id}\n\n**Depends on:** ${needs}\n\n- [ ] Do ${id}\n`;
const branching = `# Plan\n\n${batch(1, 'none')}\n${batch(2, 'Batch 1')}\n${batch(3, 'none')}`;

test("a blocked batch's work is kept on a ref and out of the next batch's proof", async () => {
  const dir = await startedRun({ 'plan.md': branching });
  await openBatch(dir);
  write(dir, { broken: 'committed' });
  await ok(dir, ['commit', 'Half of it']);
  write(dir, { 'src/sum.js': 'edited', 'src/a [new] file*.js': 'untracked' });
  const {
    kept_refs: [ref],
    next,
  } = await ok(dir, ['batch', 'block', '--why', 'The API key has expired']);
  expect(next).toMatchObject({ step: 'start-batch', batch: 3 });
  expect(
    ['broken', 'src/sum.js', 'src/a [new] file*.js'].map((file) => git(dir, 'cat-file', 'blob', `${ref}:${file}`)),
  ).toEqual(['committed', 'edited', 'untracked']);
  expect(git(dir, 'status', '--porcelain')).toBe('');
  expect(await refused(dir, ['batch', 'start', '2', '--why', 'I would like to'])).toEqual(['dependency']);

  await doBatch(dir);
  expect(session(dir).batches[2].proof.files).toEqual(['src/batch-3.js']);
  const { summary } = await ok(dir, ['finish']);
  expect(summary).toContain('The API key has expired');
  expect(summary).toMatch(/Batch 2 .*needs batch 1/);
  expect(git(dir, 'diff', '--name-only', 'main').split('\n')).toEqual(['plan.md', 'src/batch-3.js']);
});

test('a batch that only follows a blocked one in the plan may go ahead, with a reason', async () => {
  const dir = await startedRun();
  const { next } = await ok(dir, ['batch', 'block', '--why', 'No access']);
  expect(next.instruction).toContain('elves batch detach 2 --why');
  expect(await refused(dir, ['batch', 'start', '2'])).toEqual(['dependency']);
  await ok(dir, ['batch', 'start', '2', '--why', 'It shares no code']);
  expect(session(dir).events.at(-1)).toMatchObject({ kind: 'order-overridden', batch: 2 });
});

test('only a batch that changed nothing can be skipped, and two can be for one reason', async () => {
  const dir = await startedRun();
  await ok(dir, ['batch', 'start']);
  write(dir, { 'src/a.js': '' });
  expect(await refused(dir, ['batch', 'skip', '--why', 'Done already'])).toEqual(['change']);
  write(dir, { 'src/a.js': null });
  await ok(dir, ['batch', 'skip', '--why', 'Done already']);
  await ok(dir, ['batch', 'skip', '--why', 'Done already']);
  expect(session(dir).batches.map(({ status }) => status)).toEqual(['skipped', 'skipped']);
  expect(read(dir, 'plan.md')).not.toContain('[x]');
});

test('a rollback reverts one batch, spares later work in the same file, and never moves a rollback ref', async () => {
  const lines = (first, last) => `${first}\n2\n3\n4\n5\n6\n${last}\n`;
  const dir = await startedRun({ 'plan.md': branching, 'list.txt': lines(1, 7) });
  await doBatch(dir, {
    'list.txt': lines('one', 7),
    'test/one.test.js': "test('one', () => { expect(1).toBe(1); });\n",
  });
  await ok(dir, ['batch', 'block', '2', '--why', 'Later']);
  await doBatch(dir, { 'list.txt': lines('one', 'seven') });
  const [before, tagged] = [git(dir, 'rev-parse', 'HEAD'), git(dir, 'rev-parse', 'elves/pre-batch-1')];
  await ok(dir, ['batch', 'rollback', '1', '--why', 'Wrong approach']);
  expect([read(dir, 'list.txt'), exists(dir, 'test/one.test.js')]).toEqual([lines(1, 'seven'), false]);
  expect(git(dir, 'merge-base', before, 'HEAD')).toBe(before);
  expect(read(dir, 'plan.md').match(/\[.\]/g)).toEqual(['[ ]', '[ ]', '[x]']);

  await doBatch(dir);
  expect(session(dir).batches[0].rollback_tag).toBe(`elves/pre-batch-1-${session(dir).session_id}`);
  expect(git(dir, 'rev-parse', 'elves/pre-batch-1')).toBe(tagged);
});

test('a rollback takes with it the batches that need it, uncommitted work saved first', async () => {
  const dir = await startedRun();
  await doBatch(dir);
  await openBatch(dir);
  write(dir, { 'src/wip.js': 'precious' });
  const {
    kept_refs: [ref],
  } = await ok(dir, ['batch', 'rollback', '1', '--why', 'Start again']);
  expect(session(dir).batches.map(({ status }) => status)).toEqual(['pending', 'pending']);
  expect(git(dir, 'show', `${ref}:src/wip.js`)).toBe('precious');
  expect(git(dir, 'diff', '--name-only', 'main', '--', 'src', 'plan.md')).toBe('');
});

test('a split batch is ticked when its last part is complete', async () => {
  const dir = await startedRun({
    'plan.md': planOf('Big', 'After').replace('- [ ] Add big', '- [ ] One\n- [ ] Two\n- [ ] Three'),
  });
  const { batches } = await ok(dir, ['batch', 'split', '--keep', '2', '--rest', 'The rest', '--why', 'Too large']);
  expect(batches).toEqual([
    { id: 1, name: 'Big', tasks: ['One', 'Two'] },
    { id: 2, name: 'The rest', tasks: ['Three'] },
  ]);
  expect(session(dir).batches[2]).toMatchObject({ id: 3, label: '2', depends_on: [2] });
  await doBatch(dir);
  expect(read(dir, 'plan.md')).not.toContain('[x]');
  await doBatch(dir);
  expect(read(dir, 'plan.md').match(/\[.\]/g)).toEqual(['[x]', '[x]', '[x]', '[ ]']);
});

test('rolling back a batch that was done with another reopens both', async () => {
  const dir = await startedRun();
  await ok(dir, ['batch', 'start', '1', '--through', '2']);
  await ok(dir, ['batch', 'contract', '--file', '-'], { input: contract });
  await proveWork(dir, { 'src/both.js': '' });
  await ok(dir, ['batch', 'complete']);
  expect((await ok(dir, ['batch', 'rollback', '2', '--why', 'Wrong'])).batch).toBe(1);
  expect(session(dir).batches).toMatchObject(Array(2).fill({ status: 'pending', proof: null, together: [] }));
  expect([exists(dir, 'src/both.js'), read(dir, 'plan.md').includes('[x]')]).toEqual([false, false]);
});
