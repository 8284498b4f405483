import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { describeResults, progressPrinter } from '../../scripts/src/gates/describe';
import { readOutput } from '../../scripts/src/gates/output/read';
import { env, folder, write } from '../helpers/repo';

function outputOf(text, root = folder()) {
  const log = path.join(write(folder(), { log: text }), 'log');
  return readOutput({ root, log, gate: { kind: 'test', command: 'x' }, since: Date.now() - 600_000, failed: true });
}
const counts = ({ totals }) => totals && [totals.total, totals.passed, totals.failed, totals.skipped];

// biome-ignore format: a case a line
test.each([
  ['vitest', ' FAIL  b.test.js [ b.test.js ]\n FAIL  a.test.js > cart > adds\n Test Files  2 failed (2)\n\x1b[2m      Tests \x1b[22m 1 failed | 2 passed | 1 skipped (4)', [4, 2, 1, 1], ['b.test.js', 'a.test.js > cart > adds']],
  ['jest', 'FAIL ./a.test.js (5.1 s)\n  ● Console\n  ● cart › adds\nTest Suites: 1 failed, 1 total\nTests:       1 failed, 1 skipped, 2 passed, 4 total', [4, 2, 1, 1], ['./a.test.js › cart › adds']],
  ['mocha', '    1) adds\n  2 passing (8ms)\n  1 pending\n  1 failing\n\n  1) cart\n       adds:\n     Error: boom', [4, 2, 1, 1], ['cart > adds']],
  ['pytest', 'FAILED a.py::test_x[a - b] - assert 0\nERROR a.py::test_e\n=== 1 failed, 3 passed, 1 xfailed, 2 warnings, 1 error in 1.18s ===', [6, 3, 2, 1], ['a.py::test_x[a - b]', 'a.py::test_e']],
  ['unittest', 'FAIL: test_u (a.T.test_u)\nRan 3 tests in 0.001s\n\nFAILED (failures=1, skipped=1)', [3, 1, 1, 1], ['test_u (a.T.test_u)']],
  ['go -v', '=== RUN   TestA\n--- PASS: TestA (0.00s)\n--- FAIL: TestB (0.00s)\nFAIL\tx/a\t0.008s\nFAIL\tx/b [build failed]', [2, 1, 1, 0], ['x/a TestB', 'x/b [build failed]']],
  ['go, which counts nothing without -v', '--- FAIL: TestB (0.00s)\nFAIL\tx/a\t0.008s', undefined, ['x/a TestB']],
  ['cargo', 'test t::bad ... FAILED\n---- t::bad stdout ----\ntest result: FAILED. 1 passed; 1 failed; 1 ignored; 0 measured\ntest src/lib.rs - f (line 1) ... FAILED\ntest result: FAILED. 0 passed; 1 failed; 0 ignored', [4, 1, 2, 1], ['t::bad', 'src/lib.rs - f']],
  ['CTest', '50% tests passed, 1 tests failed out of 2\n\nThe following tests FAILED:\n\t  2 - rounds (Failed)', [2, 1, 1, 0], ['rounds']],
  ['dotnet', '  Failed A.Tests.Rounds [3 ms]\nFailed!  - Failed:     1, Passed:     2, Skipped:     1, Total:     4', [4, 2, 1, 1], ['A.Tests.Rounds']],
  ['RSpec', '4 examples, 1 failure, 1 pending\nrspec ./spec/a_spec.rb:3 # Cart rounds', [4, 2, 1, 1], ['Cart rounds']],
  ['PHPUnit', '1) App\\CartTest::testRounds\nTests: 4, Assertions: 5, Failures: 1, Skipped: 1.', [4, 2, 1, 1], ['App\\CartTest::testRounds']],
  ['ExUnit', '  1) test rounds (CartTest)\n3 tests, 1 failure', [3, 2, 1, 0], ['test rounds (CartTest)']],
  ['the packages of a workspace', '@x/a:test:       Tests  2 passed (2)\nlibs/b test: Tests:       3 passed, 3 total', [5, 5, 0, 0], undefined],
  ['a linter', '  3:1  error  no-undef\n✖ 1 problem (1 error, 0 warnings)', undefined, undefined],
])('totals and failures are read from %s', async (_, text, totals, failures) => {
  const output = await outputOf(text);
  expect([counts(output), output.failures]).toEqual([totals, failures]);
});

test.each([
  ['tap', 'cart > rounds'],
  ['spec', 'a.test.cjs > rounds'],
  ['junit', 'test > rounds'],
])("Node's own %s reporter is read", async (reporter, name) => {
  const source = `const { describe, it } = require('node:test');
    describe('cart', () => { it('adds', () => {}); it.skip('later', () => {}); it('rounds', () => { throw new Error('boom') }) })`;
  const cwd = write(folder(), { 'a.test.cjs': source });
  const { stdout } = spawnSync(process.execPath, [`--test-reporter=${reporter}`, 'a.test.cjs'], { cwd, env });
  const output = await outputOf(stdout, cwd);
  expect([counts(output), output.failures]).toEqual([[3, 1, 1, 1], [name]]);
  expect(output.excerpt).toContain('boom');
});

test('JUnit reports count only if the run wrote them', async () => {
  const xml = `<testsuite><testcase classname="A" name="ok"/><testcase classname="A" name="a &gt; b">
    <failure><![CDATA[<testcase name="quoted"/>]]></failure></testcase></testsuite>`;
  const root = write(folder(), { 'core/target/surefire-reports/TEST-A.xml': xml, 'junit.xml': xml });
  fs.utimesSync(path.join(root, 'junit.xml'), 1, 1);
  const output = await outputOf('BUILD FAILURE', root);
  expect([counts(output), output.failures]).toEqual([[2, 1, 1, 0], ['A > a > b']]);
});

test('the excerpt finds a failure in the midst of noise, and keeps the last lines', async () => {
  const noise = (line) => `${line}\n`.repeat(2000);
  const { excerpt } = await outputOf(
    `${noise('Error: expected by a passing test')}src/a.ts(3,1): error TS2304: no such name\n${noise('working')}Found 1`,
  );
  expect(excerpt).toMatch(/error TS2304: no such name[\s\S]*…[\s\S]*Found 1$/);
  expect(excerpt.length).toBeLessThanOrEqual(3000);
});

test('a log of one endless line, or one too long to read closely, still gives an excerpt', async () => {
  const filler = `${'x'.repeat(100_000)}\n`.repeat(100);
  expect((await outputOf(`${filler}not ok 1 - middle\n${filler}`)).excerpt).toContain('not ok 1 - middle');
  expect((await outputOf('y'.repeat(2_000_000))).excerpt).toMatch(/^y+…$/);
});

test('no part of a secret reaches the excerpt', async () => {
  const key = `-----BEGIN RSA PRIVATE KEY-----\n${'hidden\n'.repeat(900)}-----END RSA PRIVATE KEY-----`;
  const { excerpt } = await outputOf(`${key}\n${'a '.repeat(140)}ghp_${'hidden1'.repeat(6)}\nError: last`);
  expect(excerpt).toContain('Error: last');
  expect(excerpt).not.toContain('hidden');
});

test('the description of very many failures is bounded', () => {
  const excerpt = 'a line of output\n'.repeat(170);
  const results = Array.from({ length: 200 }, (_, i) => ({
    name: `g${i}`,
    command: 'x',
    status: 'failed',
    excerpt,
    log: `/l${i}`,
  }));
  const text = describeResults(results);
  expect(text.length).toBeLessThan(8000);
  expect(text).toMatch(/Log: \/l0\n[\s\S]*and 170 more gates$/);
});

test('progress is one line that is wiped at the end', () => {
  const written = [];
  const show = progressPrinter({ write: (text) => written.push(text) });
  const waiting = [
    { name: 'lint', status: 'failed' },
    { name: 'test', status: 'running' },
  ];
  for (const results of [waiting, waiting, [{ name: 'test', status: 'passed' }]]) show(results);
  expect(written).toEqual(['\r\x1b[K[1/2] ✗ lint', '\r\x1b[K']);
});

test('the advice on files that a gate left is to ignore reports, and not lock files', () => {
  const files = ['Cargo.lock', 'a/__pycache__/b.pyc', 'report.html'];
  const text = describeResults([
    { name: 'test', command: 'x', status: 'changed', changed_files: files, untracked_files: files },
  ]);
  expect(text).toContain('add to .gitignore: __pycache__/, /report.html\n');
});
