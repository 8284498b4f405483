import { spawnSync } from 'node:child_process';
import path from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compareRuns } from '../../scripts/src/gates/compare';
import { readOutput } from '../../scripts/src/gates/output/read';
import { env, folder, project, write } from '../helpers/repo';

function outputOf(text, files = {}, { kind = 'lint', code = 1, command = 'x', root = folder() } = {}) {
  const log = path.join(write(folder(), { log: text.replaceAll('ROOT', root) }), 'log');
  return readOutput({ root: write(root, files), log, gate: { kind, command }, since: Date.now(), failed: true, code });
}
const verdict = (before, after, loosely?) => {
  const comparison = compareRuns(before, after, loosely);
  return comparison.isWorse ? [comparison.why, ...comparison.added.map((i) => after.problems[i])] : comparison.basis;
};

// biome-ignore format: a case a line
test.each([
  ['ESLint', 'ROOT/a.js\n  3:7  error    x is unused  no-unused-vars\n  4:1  warning  No console  no-console\n\n✖ 2 problems (1 error, 1 warning)', ['a.js:3 error x is unused no-unused-vars']],
  ['ESLint, where warnings fail', 'ROOT/a.js\n  4:1  warning  No console  no-console\nESLint found too many warnings (maximum: 0).', ['a.js:4 warning No console no-console']],
  ['standard', '  ROOT/a.js:3:7: x is unused. (no-unused-vars)', ['a.js:3 x is unused. (no-unused-vars)']],
  ['tsc', "app/(shop)/a.ts(3,1): error TS2304: Cannot find name 'x'.", ["app/(shop)/a.ts:3 error TS2304: Cannot find name 'x'."]],
  ['tsc --pretty', 'a.ts:3:1 - error TS2304: No x.\n\n3 x;\n  ~\n\nFound 1 error in a.ts:3', ['a.ts:3 error TS2304: No x.']],
  ['mypy', 'a.py:3: error: Bad type  [assignment]\na.py:3: note: See the docs\nFound 1 error in 1 file', ['a.py:3 error: Bad type [assignment]']],
  ['Pyright', 'ROOT/a.py\n  ROOT/a.py:3:5 - error: No x (reportUndefinedVariable)', ['ROOT/a.py:3 error: No x (reportUndefinedVariable)']],
  ['Ruff', 'F401 [*] `os` imported but unused\n --> a.py:1:8\n  |\n1 | import os\n  |\nFound 1 error.', ['a.py:1 F401 [*] `os` imported but unused']],
  ['Clippy', 'error: unused variable: `x`\n --> src/a.rs:2:9\nerror: could not compile `a` due to 1 previous error', ['src/a.rs:2 error: unused variable: `x`']],
  ['go vet', '# x\n./a.go:5:2: unreachable code', ['./a.go:5 unreachable code']],
  ['Maven', '[ERROR] src/A.java:[3,5] cannot find symbol', ['src/A.java:3 cannot find symbol']],
  ['RuboCop', 'lib/a.rb:1:1: C: [Correctable] Style/Foo: No.', ['lib/a.rb:1 C: [Correctable] Style/Foo: No.']],
  ['Prettier', 'Checking formatting...\n[warn] b.js\n[warn] Code style issues found in the above file.', ['b.js is not formatted']],
  ['Black', 'would reformat b.py\n\nOh no!', ['b.py is not formatted']],
])('diagnostics are read from %s', async (_, text, expected) => {
  const root = folder();
  const { fingerprint, problems } = await outputOf(text, { 'a.js': '' }, { root });
  expect([fingerprint.of, fingerprint.unmarked, problems]).toEqual(['failures', 0, expected.map((line) => line.replace('ROOT', root))]);
});

/** A linter that objects to each `var`, in the same words. */
const lint = (files) =>
  outputOf(
    Object.entries(files)
      .flatMap(([file, text]) =>
        text.split('\n').flatMap((line, i) => (line.includes('var ') ? `${file}:${i + 1}:1: no var` : [])),
      )
      .join('\n'),
    files,
  );

// biome-ignore format: a case a line
test.each([
  ['moved and indented', { 'a.js': 'let z;\n\n  var b;\nvar a;' }, 'failures'],
  ['moved to another file', { 'a.js': 'var a;', 'b.js': 'var b;' }, 'failures'],
  ['one fixed', { 'a.js': 'let a;\nvar b;' }, 'failures'],
  ['one added', { 'a.js': 'var a;\nvar c;\nvar b;' }, ['1 new failure', 'a.js:2 no var']],
  ['one fixed and another like it added', { 'a.js': 'let a;\nvar b;\nvar c;' }, ['1 new failure', 'a.js:3 no var']],
  ['one copied', { 'a.js': 'var a;\nvar b;', 'b.js': 'var a;' }, ['1 new failure', 'b.js:1 no var']],
])('old diagnostics, %s', async (_, files, expected) => {
  expect(verdict(await lint({ 'a.js': 'var a;\nvar b;' }), await lint(files))).toEqual(expected);
});

test('a waiver covers an old diagnostic on a line that was edited, and no more of them', async () => {
  const before = await lint({ 'a.js': 'var a;' });
  expect(verdict(before, await lint({ 'a.js': 'var a = 1;' }), true)).toBe('count');
  expect(verdict(before, await lint({ 'a.js': 'var a = 1;\nvar b;' }), true)[0]).toBe('1 new failure');
});

test('however old lines are shuffled or fixed, exactly the added ones are new', async () => {
  const old = ['var a;', 'var a;', 'var b;', 'var c;', 'let d;', ''];
  const before = await lint({ 'a.js': old.join('\n') });
  const change = fc.tuple(fc.shuffledSubarray(old), fc.subarray(['var x;', 'var y;']));
  const holds = async ([kept, added]) => {
    const comparison = compareRuns(before, await lint({ 'a.js': [...added, ...kept].join('\n'), 'z.js': 'var z;' }));
    expect(comparison.added).toHaveLength(added.length + 1);
  };
  await fc.assert(fc.asyncProperty(change, holds), { seed: 14, numRuns: 30 });
});

const TEST = { kind: 'test' };
const pytest = (...names) =>
  `${names.map((name) => `FAILED a.py::${name}`).join('\n')}\n${names.length} failed, 3 passed in 0.1s`;

// biome-ignore format: a case a line
test.each([
  ['the same tests', TEST, pytest('a', 'b'), pytest('b'), 'failures'],
  ['another test in place of one', TEST, pytest('a', 'b'), pytest('a', 'c'), ['1 new failure', 'a.py::c']],
  ['a second test of the same name', TEST, 'not ok 1 - a\n# fail 1', 'not ok 1 - a\nnot ok 2 - a\n# fail 2', ['it has 2 failures, where it had 1']],
  ['a crash in place of the tests', TEST, pytest('a'), 'Segmentation fault', ['it now fails before any failure is named']],
  ['tests that end before their summary', TEST, pytest('a'), 'FAILED a.py::a', ['it now ends before its tests are counted']],
  ['a type error beside the old tests', TEST, pytest('a'), `${pytest('a')}\nb.ts(1,1): error TS1: no`, ['1 new failure', 'b.ts:1 error TS1: no']],
  ['a crash beside the old diagnostics', {}, 'a.js:1:1: no', 'a.js:1:1: no\nTypeError: boom', ['1 new failure', 'TypeError: boom']],
  ['a runner that stops at its first failure', TEST, pytest('a'), `!! stopping after 1 failures !!\n${pytest('a')}`, 'early'],
  ['a linter that keeps the tests from running', TEST, 'a.js:1:1: no', 'a.js:1:1: no', 'early'],
  ['a list that is cut short', {}, 'a.js:1:1: no\nFound 30 errors.', 'a.js:1:1: no\nFound 29 errors.', 'count'],
  ['more than a cut list shows', {}, 'a.js:1:1: no\nFound 30 errors.', 'a.js:1:1: no\nFound 31 errors.', ['it has 31 failures, where it had 30']],
  ['unreadable output, the same but for its numbers', TEST, 'bad total in 3ms', 'ok new case\nbad total in 1.5s', 'output'],
  ['unreadable output that has changed', TEST, 'bad total', 'bad total\nbad tax', ['its failures cannot be read, and its output is not as at the start', 'bad tax']],
  ['a log line that looks like a diagnostic', TEST, 'app.js:12 listening', 'app.js:14 listening', 'output'],
])('a red gate with %s', async (_, options, before, after, expected) => {
  expect(verdict(await outputOf(before, {}, options), await outputOf(after, {}, options))).toEqual(expected);
});

test("the real Biome's diagnostics are known again after their lines have moved", async () => {
  const root = folder();
  const biome = (source) => {
    const { stdout, stderr } = spawnSync(path.join(project, 'node_modules/.bin/biome'), ['lint', 'a.js'], {
      cwd: write(root, { 'a.js': source }),
      env,
    });
    return outputOf(`${stdout}${stderr}`, {}, { root });
  };
  const before = await biome('debugger;\n');
  expect(verdict(before, await biome('// moved\n\ndebugger;\n'))).toBe('failures');
  expect(verdict(before, await biome('debugger;\nexport const a = 1 == 2;\n'))).toEqual([
    '1 new failure',
    'a.js:2 lint/suspicious/noDoubleEquals',
  ]);
});
