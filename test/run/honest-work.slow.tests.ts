// Plans as planners write them: each has an honest way through.
import { expect, test } from 'vitest';
import { contract, next, planOf, refused, session, startedRun } from '../helpers/night';
import { elves, git, ok, read, write } from '../helpers/repo';
import { approve, begin, submitAndApprove, threeCalls } from '../helpers/short-way';

const statuses = (dir) => session(dir).batches.map(({ status }) => status);
const withCheck = (check) => ({ input: { ...contract, criteria: [{ text: 'It is there', check }] } });

test('several batches share one contract and one review, and each is ticked', async () => {
  const dir = await startedRun({ 'plan.md': planOf('One', 'Two', 'Three', 'Four') });
  const { criteria } = await begin(dir, {}, '--through', '3');
  expect(criteria.map(({ text }) => text)).toEqual(['Add one', 'Add two', 'Add three', 'It gives the right number']);
  expect(await refused(dir, ['batch', 'start', '2'])).toContain('status');
  expect((await elves(dir, ['status'])).out).toMatch(/3 +in progress +Three \(with batch 1\)\n +4 +pending +Four/);
  expect((await submitAndApprove(dir, { 'src/all.js': '1' })).next).toMatchObject({ step: 'start-batch', batch: 4 });
  expect(read(dir, 'plan.md').match(/\[.\]/g)).toEqual(['[x]', '[x]', '[x]', '[ ]']);
  expect((await ok(dir, ['status'])).batches.map(({ proved }) => proved)).toEqual([false, false, false, false]);
  await ok(dir, ['batch', 'rollback', '2', '--why', 'It was wrong']);
  expect(statuses(dir)).toEqual(['pending', 'pending', 'pending', 'pending']);
});

test('whoever takes up a batch is shown the commands that check it', async () => {
  const dir = await startedRun();
  await ok(dir, ['batch', 'start', '--file', '-'], withCheck('test -e src/there.js'));
  expect((await next(dir)).instruction).toContain('It is there (check: test -e src/there.js)');
});

test('a task that the plan says leaves the build red is proved with the one that makes it green', async () => {
  const plan = `# Move the store

## Step 1: Delete the old store

- [ ] Delete it. The tests will fail until step 2 is done.

## Step 2: Add the new store

- [ ] Add it
`;
  const dir = await startedRun({ 'plan.md': plan });
  expect(await begin(dir)).toMatchObject({ together: [2] });
  await submitAndApprove(dir, { 'src/store.js': '1' });
  expect(statuses(dir)).toEqual(['complete', 'complete']);
});

test('the report tells batches that were done together as one piece of work', async () => {
  const step = (n, file) => `## Batch ${n}: Part ${n}\n\n**Files:** \`${file}\`\n\n- [ ] Write part ${n}\n`;
  const files = ['one.md', 'two.md', 'three.md', 'four.md'];
  const dir = await startedRun({ 'plan.md': `# Parts\n\n${files.map((file, i) => step(i + 1, file)).join('\n')}` });
  expect(JSON.stringify((await begin(dir, {}, '--through', '2')).next)).toContain('Done together with it: Batch 2');
  await submitAndApprove(dir, { 'one.md': '1', 'two.md': '2', 'other.md': '0' });
  await begin(dir, {}, '--through', '4');
  await submitAndApprove(dir, { 'three.md': '3', 'four.md': '4' });
  await ok(dir, ['finish']);
  const report = (await elves(dir, ['report', '--format', 'md', '--out', '-'])).out;
  const [, first, second] = report.split(/Batch \d in full/);
  expect(first.match(/`[\w.]+`(?= \(the plan does not name it)/g)).toEqual(['`other.md`']);
  expect(first).toContain('- Write part 1\n- Write part 2');
  expect(first).toContain('Later work (batch 3) may build on it');
  expect(report).toContain('Batch 2 (Part 2): proved, with batch 1');
  expect(second).not.toContain('Later work');
  expect(git(dir, 'log', '-1', '--format=%s')).toContain('Batch 4/4');
});

test('work that is there already completes on a check of its own, and on no check that cannot fail', async () => {
  const dir = await startedRun();
  for (const check of ['true', 'false || true', 'test ! -e broken']) {
    await ok(dir, ['batch', 'start', '--file', '-'], withCheck(check));
    expect(await refused(dir, ['batch', 'submit', 'Nothing'])).toEqual(['change']);
  }
  await ok(dir, ['batch', 'start', '--file', '-'], withCheck('grep -q "a + b" src/sum.js'));
  await submitAndApprove(dir, {});
  expect((await ok(dir, ['status'])).batches[0]).toMatchObject({
    status: 'complete',
    evidence: 'no-code',
    proved: true,
  });
});

test('a check that passes from the start neither skips the work nor stands for it twice', async () => {
  const shared = withCheck('grep -q "a + b" src/sum.js');
  const dir = await startedRun({ 'plan.md': planOf('One', 'Two') });
  const started = await ok(dir, ['batch', 'start', '--file', '-'], shared);
  expect(started.next.step).toBe('implement');
  await submitAndApprove(dir, { 'src/one.js': '1' });
  // The check's result on this content is known already.
  expect((await ok(dir, ['batch', 'start', '--file', '-'], shared)).next.step).toBe('implement');
  expect(await refused(dir, ['batch', 'submit', 'Nothing'])).toEqual(['change']);
});

test('a batch that only commits goes with the one before it', async () => {
  const dir = await startedRun({ 'plan.md': `${planOf('One')}\n## Batch 2: Commit\n\n- [ ] Commit the changes\n` });
  expect(await begin(dir)).toMatchObject({ together: [2] });
  await submitAndApprove(dir, { 'src/one.js': '1' });
  expect(statuses(dir)).toEqual(['complete', 'complete']);
});

test('a batch that only verifies needs no change', async () => {
  const dir = await startedRun({
    'plan.md': `${planOf('One')}\n## Batch 2: Final verification\n\n- [ ] Make sure all tests pass\n`,
  });
  await threeCalls(dir, { 'src/one.js': '1' });
  await threeCalls(dir, {});
  expect(statuses(dir)).toEqual(['complete', 'complete']);
  await ok(dir, ['finish']);
  const report = (await elves(dir, ['report', '--format', 'md', '--out', '-'])).out;
  expect(report.match(/Roll it back|Later work/g)).toEqual(['Roll it back']);
});

test('a check is replaced and a criterion carried in view of the reviewer and the person', async () => {
  const plan = `# Quotas

## Batch 1: Count

- [ ] Count uploads
- [ ] Show the count

Verify: \`test -f lib/quota.js\`
`;
  const dir = await startedRun({ 'plan.md': plan });
  await begin(dir);
  write(dir, { 'src/quota.js': '1' });
  expect(await refused(dir, ['batch', 'submit', 'Count'])).toEqual(['check']);
  expect((await elves(dir, ['criterion', 'carry', 'P9', '--why', 'x'])).code).toBe(2);
  expect(await refused(dir, ['criterion', 'replace', 'V1', '--check', 'git reset --hard', '--why', 'x'])).toEqual([
    'guard',
  ]);
  await ok(dir, ['criterion', 'replace', 'V1', '--check', 'test -f src/quota.js', '--why', 'The path is wrong']);
  await ok(dir, ['criterion', 'carry', 'p2', '--why', 'The dashboard is in production']);
  await begin(dir);
  const submitted = await ok(dir, ['batch', 'submit', 'Count']);
  const reasons = /The dashboard is in production.*The path is wrong/s;
  expect(read(dir, '.elves/briefs/review.md')).toMatch(reasons);
  await approve(dir, submitted);
  await ok(dir, ['finish']);
  const report = (await elves(dir, ['report', '--format', 'md', '--out', '-'])).out;
  for (const words of ['The dashboard is in production', 'The path is wrong']) expect(report).toContain(words);
});

test("the plan's own checks run on the tip, whatever became of the last batch", async () => {
  const plan = `${planOf('One', 'Two')}\n## Validation Commands\n\n\`\`\`sh\ntest -f src/two.js\n\`\`\`\n`;
  const dir = await startedRun({ 'plan.md': plan });
  await threeCalls(dir, { 'src/one.js': '1' });
  await ok(dir, ['batch', 'skip', '--why', 'Nothing to do']);
  expect(await refused(dir, ['ready'])).toEqual(['check']);
  expect(await next(dir)).toMatchObject({ step: 'mend', command: 'elves ready' });
  await ok(dir, ['criterion', 'replace', 'W1', '--check', 'test -f src/one.js', '--why', 'It went into one.js']);
  await ok(dir, ['ready']);
});

test('a batch that merely follows a blocked one can be freed, and one that needs it cannot', async () => {
  const plan = `${planOf('One', 'Two', 'Three')}\nDepends on: Batch 1\n`;
  const dir = await startedRun({ 'plan.md': plan });
  const blocked = await ok(dir, ['batch', 'block', '1', '--why', 'It needs a key']);
  expect(blocked.next.instruction).toContain('elves batch detach 2');
  expect(await refused(dir, ['batch', 'detach', '3', '--why', 'I think so'])).toEqual(['dependency']);
  const freed = await ok(dir, ['batch', 'detach', '2', '--why', 'It reads no key']);
  expect(freed.next).toMatchObject({ step: 'start-batch', batch: 2 });
  expect(session(dir).events.at(-1)).toMatchObject({ kind: 'order-overridden', why: 'It reads no key' });
});

test("a number is a batch's position, and the plan's name for it is shown and taken", async () => {
  const dir = await startedRun({
    'plan.md': '# P\n\n## Phase 0: Ground\n\n- [ ] Dig\n\n## Phase 1: Walls\n\n- [ ] Build\n',
  });
  expect((await elves(dir, ['batch', 'skip', 'Phase 1', '--why', 'Later'])).out).toContain('Batch 2 (Phase 1: Walls)');
  expect(await ok(dir, ['batch', 'start', '1'])).toMatchObject({ name: 'Ground' });
});

test("the whole plan's criteria go to the last review, and to the person only where it leaves them out", async () => {
  const criteria = ['Sums are exact', 'Sums are rounded', 'The shop likes it'];
  const plan = `${planOf('One')}\n## Success criteria\n\n${criteria.map((text) => `- ${text}\n`).join('')}`;
  const dir = await startedRun({ 'plan.md': plan });
  await threeCalls(dir, { 'src/one.js': '1' });
  expect((await ok(dir, ['review', 'brief'])).criteria.map(({ id }) => id)).toEqual(['B1', 'W1', 'W2', 'W3']);
  const judged = [
    { id: 'W1', met: true, evidence: 'A test adds cents' },
    { id: 'W2', met: false, evidence: 'Nothing rounds' },
  ];
  const input = { findings: [], criteria: judged, docs_current: false };
  const { out } = await elves(dir, ['review', 'record', '--file', '-', '--by', 'subagent'], { input });
  expect(out).toMatch(/W2 is not met: Nothing rounds\n- the docs are not current\nThe report will say so/);
  await ok(dir, ['finish']);
  const report = (await elves(dir, ['report', '--format', 'md', '--out', '-'])).out;
  expect(report.match(/Of the whole plan: .*/g)).toEqual(['Of the whole plan: The shop likes it']);
  expect(report).toContain('Sums are exact. Met: A test adds cents');
  expect(report).toContain('falls short of this: Sums are rounded. Nothing rounds');
});
