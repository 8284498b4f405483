import { expect, test } from 'vitest';
import { contract, next, openBatch, planOf, refused, review, session, startedRun } from '../helpers/night';
import { elves, ok, read, write } from '../helpers/repo';
import { marks } from './helpers';

const LINT = `! grep -n 'var ' src/*.js /dev/null | sed 's/^\\([^:]*:[0-9]*\\):.*/\\1:1: no var/' | grep .`;
/** Each line of cases.txt is a test, which fails if it says so. */
const TESTS = `echo run >> ../runs; awk '/fails/ { print "not ok " NR " - " $1; print "  error: " $1 " is wrong"; f++; next } { p++ } END { print "# pass " p+0; print "# fail " f+0; exit f > 0 }' cases.txt`;
const config = (gates) => ({ 'elves.config.json': { gates, proof: { budget_seconds: 0 } } });
const RED = { 'src/old.js': 'var a;\nvar b;\n', 'cases.txt': 'adds\nrounds fails\ntaxes fails\n' };

async function complete(dir) {
  await ok(dir, ['commit', 'Work']);
  await review(dir);
  await ok(dir, ['batch', 'complete']);
}

test('old failures take no turn and no second run; new ones, and fixed ones that come back, hold the batch', async () => {
  const dir = await startedRun({ ...RED, ...config({ lint: LINT, test: TESTS, smoke: 'echo smoke >> ../smoke' }) });
  expect((await next(dir)).step).toBe('start-batch');
  await openBatch(dir);
  expect(marks(dir)).toHaveLength(1);

  write(dir, { 'src/old.js': '// moved\nvar a;\nlet b;\nvar c;\n', 'cases.txt': 'adds fails\nrounds fails\ntaxes\n' });
  const worse = await elves(dir, ['gates', 'run']);
  expect(worse.code).toBe(1);
  expect(worse.out).toMatch(
    /lint failed: 1 new failure[\s\S]*new: src\/old.js:4 no var[\s\S]*new: adds[\s\S]*adds is wrong/,
  );
  expect(worse.out).not.toContain('old.js:2');
  expect(await refused(dir, ['gates', 'waive', 'test', '--why', 'It was red'])).toEqual(['waiver']);

  write(dir, { 'src/old.js': '// moved\nvar a;\n', 'cases.txt': 'adds\nrounds fails\ntaxes\n' });
  expect(await elves(dir, ['gates', 'run'])).toMatchObject({ code: 0, out: expect.stringMatching(/^No new failures/) });
  expect((await elves(dir, ['gates', 'run'])).out).toMatch(/test: no new failures; 1 failure from before.*reused/);
  await complete(dir);
  expect([marks(dir).length, marks(dir, 'smoke').length]).toEqual([3, 2]);
  expect(session(dir).batches[0].proof.gates).toMatchObject([
    { status: 'waived', compared: 'failures', failure_count: 1 },
    { status: 'waived', compared: 'failures', failures: ['rounds'] },
    { status: 'passed' },
  ]);

  const { out: report } = await elves(dir, ['report', '--format', 'md', '--out', '-']);
  expect(report).toMatch(/Failing since before the run\n.*The gate test still fails: rounds\./s);
  expect(report).toContain('test **set aside**');
  expect(report).not.toContain('TODO.md');

  await openBatch(dir);
  write(dir, { 'cases.txt': RED['cases.txt'] });
  expect(await elves(dir, ['gates', 'run'])).toMatchObject({ code: 1, out: expect.stringContaining('new: taxes') });
  await ok(dir, ['gates', 'waive', 'test', '--why', 'It comes and goes']);
  expect((await ok(dir, ['gates', 'run'])).waived).toEqual(['lint', 'test']);
});

test('"all tests pass" means no new failures, but a check of one old failure has to pass', async () => {
  const dir = await startedRun({ ...RED, ...config({ test: TESTS }), 'plan.md': planOf('Round') });
  await ok(dir, ['batch', 'start']);
  const one = TESTS.replace("awk '", "awk '!/rounds/ { next } ");
  const criteria = [
    { text: 'All tests pass', check: `true; ${TESTS}` },
    { text: 'It rounds', check: one },
  ];
  await ok(dir, ['batch', 'contract', '--file', '-'], { input: { ...contract, criteria } });
  const { code, json } = await elves(dir, ['gates', 'run', '--json']);
  const [, all, single] = json.gates.map(({ name }) => name);
  expect([code, json.waived.includes(all), json.waived.includes(single)]).toEqual([1, true, false]);
  write(dir, { 'cases.txt': 'adds\nrounds\ntaxes fails\n' });
  expect((await elves(dir, ['gates', 'run'])).out).toContain('carried to the person');
  await complete(dir);
  expect(session(dir).batches[0].proof.checks).toMatchObject([
    { status: 'waived', failures: ['taxes'] },
    { status: 'passed' },
  ]);
});

test('a red linter at the head of the test script does not hide a new failing test', async () => {
  const scripts = { lint: 'sh lint.sh', unit: 'sh unit.sh', test: 'npm run lint && npm run unit' };
  const files = { ...RED, 'cases.txt': 'adds\n', 'lint.sh': LINT, 'unit.sh': TESTS, 'package.json': { scripts } };
  const dir = await startedRun({ ...files, ...config({ lint: false }) });
  expect(session(dir).baseline).toMatchObject([{ name: 'test', failure_count: 2, totals: { passed: 1 } }]);
  await openBatch(dir);
  write(dir, { 'cases.txt': 'adds fails\n' });
  expect(await elves(dir, ['gates', 'run'])).toMatchObject({ code: 1, out: expect.stringContaining('new: adds') });
});

test('output that cannot be read is never called "no new failures"', async () => {
  const dir = await startedRun({ 'said.txt': 'bad total\n', ...config({ test: 'cat said.txt; false' }) });
  await openBatch(dir);
  write(dir, { 'src/new.js': '1;\n' });
  const same = await elves(dir, ['gates', 'run']);
  expect([same.code, /no new failures/i.test(same.out), same.out.includes('cannot be read')]).toEqual([0, false, true]);
  write(dir, { 'said.txt': `${read(dir, 'said.txt')}bad tax\n` });
  expect(await elves(dir, ['gates', 'run'])).toMatchObject({ code: 1, out: expect.stringContaining('new: bad tax') });
  await ok(dir, ['gates', 'waive', 'test', '--why', 'The same fault, in other words']);
  await complete(dir);
  expect(session(dir).batches[0].proof.gates).toMatchObject([{ status: 'waived', compared: 'none' }]);
});
