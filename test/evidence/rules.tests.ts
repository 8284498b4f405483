import { describe, expect, test } from 'vitest';
import { testsOnLines } from '../../scripts/src/evidence/change/names-of-tests';
import { roleOf } from '../../scripts/src/evidence/change/roles';
import { importRootOf } from '../../scripts/src/evidence/copy/environment';
import { describeChallenge } from '../../scripts/src/evidence/describe';
import { levelOf } from '../../scripts/src/evidence/level';
import { isPartOf, narrowCommand, wholeCommand } from '../../scripts/src/evidence/suite/runners';
import { isInert, stepsOf } from '../../scripts/src/evidence/suite/steps';
import { countComplaints, faultOfControl, judge } from '../../scripts/src/evidence/trial/verdict';
import { evidenceOf, isProved } from '../../scripts/src/run/requirements/evidence';

test.each(
  Object.entries({
    code: 'src/a.ts lib/contest.js src/app.config.ts bin/tool a.go main.c src/Latest.java style.css db/1.sql src/spec/read.ts src/test-mode.ts src/bench.ts src/examples/a.py apps/docs/a.ts',
    test: 'test/a.js test.js src/a.spec.tsx tests/test_a.py a_test.go tests/cli.rs src/test/java/ATest.java spec/a_spec.rb',
    support:
      'test/helpers/a.js tests/conftest.py src/__snapshots__/a.snap testdata/a.go tests/data.json test/utils.js test/specs/a.md',
    derived: 'types/index.d.ts dist/a.js a.pb.go vendor/b/b_test.go',
    other:
      'README.md LICENSE package.json .github/x.js vite.config.ts Makefile docs/conf.py specs/001/plan.md docs/specs/a.md go.mod src/a.bench.ts src/A.stories.tsx benches/a.rs packages/a/examples/b.js src/__benchmarks__/a.js',
  }),
)('these are %s: %s', (role, files) => {
  expect(files.split(' ').filter((file) => roleOf(file) !== role)).toEqual([]);
});

test.each([
  ['src/shop/cart/a.py', 'src'],
  ['lib/shop/a.py', 'lib'],
  ['shop/a.py', '.'],
  ['src/space/a.py', 'src'],
  ['tools/random.py', undefined],
])('Python imports %s from %s', (file, root) => {
  expect(importRootOf(file, (name) => /(shop|cart)\/__init__/.test(name))).toBe(root);
});

describe('a test command', () => {
  const scripts = {
    test: 'npm run lint && npm run unit && tsd',
    lint: 'anything || exit 1',
    unit: 'c8 --100 node --test',
    mocha: 'eslint . && NODE_ENV=test mocha --require test/setup.js "test/**/*.spec.js"',
  };
  const steps = (command) => stepsOf(command, () => scripts);
  const plain = (command) => command?.replaceAll(/export PATH=\S+ && /g, '');
  const options = {
    isFolder: (name) => /^(\.|tests?|web)\/?$/.test(name),
    isUsual: (file) => !file.includes('odd'),
    stopsEarly: true,
  };

  test.each([
    ['npm test', 'node --test'],
    ['ruff check . && python3 -m pytest --cov-fail-under=90', 'python3 -m pytest'],
    ['npx tsc --noEmit && tsc && vitest run --coverage', 'tsc && vitest run'],
    ['a; b', '(a; b\n)'],
    ['make check > log', 'make check > log'],
  ])('%s is run without its linters and floors', (command, bare) => {
    expect(plain(wholeCommand(steps(command)))).toBe(bare);
  });

  test.each([
    ['npm test', 'test/a.test.js', 'node --test test/a.test.js'],
    ['npm run mocha', 'test/a.spec.js', 'NODE_ENV=test mocha --require test/setup.js --bail test/a.spec.js'],
    ['npm run mocha', 'e2e/a.spec.js', undefined],
    [
      'cd web && npx jest',
      'web/a b.test.js',
      "cd web && npx jest --bail=1 --coverage=false --runTestsByPath 'a b.test.js'",
    ],
    ['pytest -q tests', 'tests/test_$(x).py', "pytest -q -x 'tests/test_$(x).py'"],
    ['python3 -m unittest discover', 'test_a.py', 'python3 -m unittest -f test_a.py'],
    ['go test -race ./...', 'a/b_test.go', 'go test -race -failfast -vet=off ./a'],
    ['npm test', 'src/odd.spec.js', undefined],
    ['make test', 'test/a.test.js', undefined],
  ])('%s, for %s alone, is %s', (command, file, narrow) => {
    expect(plain(narrowCommand(steps(command), [file], options))).toBe(narrow);
  });

  test.each([
    ['true', true],
    ['test -f src/a.js && grep -q fee src/a.js', true],
    ['test -f a || exit 1', true],
    ['npm run lint', true],
    ['test "$(node a.js)" = 3', false],
    ['node a.js | grep -q 3', false],
  ])('that %s runs no code is %s', (command, expected) => {
    expect(steps(command).every(isInert)).toBe(expected);
  });
});

describe('a run of the tests', () => {
  const totals = (passed, failed = 0) => ({ total: passed + failed, passed, failed, skipped: 0 });
  const run = (more, output = '') => ({ code: 1, timedOut: false, failures: [], ...countComplaints(output), ...more });
  const green = run({ code: 0, totals: totals(3) });
  const red = run({ totals: totals(2, 1), failures: ['old'] });

  test.each([
    ['a named failure', run({ failures: ['a'] }), green, 'failed'],
    ['an endless loop', run({ timedOut: true }), green, 'failed'],
    ['a failure that was there before', red, red, 'passed'],
    ['one more beside it', run({ failures: ['old', 'a'] }), red, 'failed'],
    ['a coverage floor', run({ totals: totals(3) }), green, 'passed'],
    ['a type error', run({ failures: ['a'] }, 'a.ts:1:1 - error TS2322: no'), green, 'uncompiled'],
    ["Go's build", run({ failures: ['a [build failed]'] }, 'FAIL\ta [build failed]'), green, 'uncompiled'],
    ['an end before any test', run({}), green, 'unclear'],
    ['a script that exits 1', run({}), run({ code: 0 }), 'failed'],
    ['a linter in that script', run({}, '✖ 1 problem (1 error, 0 warnings)'), run({ code: 0 }), 'linted'],
  ])('%s', (_what, variant, control, verdict) => expect(judge(variant, control, false)).toBe(verdict));

  test.each([
    [green, green, undefined],
    [red, red, undefined],
    [red, green, 'fails "old"'],
    [run({ code: 0, totals: totals(1) }), green, 'passes 1 tests, not 3'],
    [run({}), undefined, 'fails'],
    [run({ failures: ['a [build failed]'] }, 'FAIL\ta [build failed]'), undefined, 'fails'],
    [run({ failures: ['a TestOld'] }, 'panic: oops'), undefined, 'fails'],
  ])('is a control only if it is as green as the original (%#)', (control, original, fault) => {
    expect(faultOfControl(control, original)).toBe(fault);
  });
});

test.each([
  [{}, 'tested'],
  [{ hasCode: false }, 'no-code'],
  [{ gaps: ['placeholder'], isMeasured: false }, 'untested'],
  [{ isMeasured: false }, 'unmeasured'],
  [{ untriedWholes: 1 }, 'partly'],
  [{ gaps: ['unnoticed-fault'] }, 'partly'],
  [{ gaps: ['unnoticed-fault'], noticed: 0, unnoticedWholes: 1 }, 'untested'],
  [{ isShown: false, noticed: 0 }, 'untested'],
  [{ isShown: false, noticed: 0, isRefactoring: true }, 'tested'],
  [{ isShown: false, gaps: ['unnoticed-change'] }, 'partly'],
])('a change that a test fails without, but for %j, is %s', (differences, level) => {
  const tally = {
    hasCode: true,
    isMeasured: true,
    isShown: true,
    noticed: 1,
    unnoticedWholes: 0,
    untriedWholes: 0,
    gaps: [],
  };
  expect(levelOf({ ...tally, ...differences })).toBe(level);
});

describe('a complete batch', () => {
  const gap = { id: 'g', answer: 'It only saves time' };
  const partly = { evidence: 'partly', if_answered: 'tested', gaps: [gap] };
  const accepting = (id, more = {}) => [{ independent: true, content: 'c', gaps: [{ id, accepted: true }], ...more }];
  const batchWith = (challenge, reviews = []) => ({
    id: 1,
    proof: { content: 'c' },
    challenge: challenge && { content: 'c', evidence: 'tested', old_tests: 'pass', gaps: [], ...challenge },
    reviews,
  });

  test.each([
    ['of an earlier release', batchWith(undefined), undefined, true],
    ['with experiments on other content', batchWith({ content: 'd' }), 'unmeasured', false],
    ['with an answer that nobody accepted', batchWith(partly), 'partly', false],
    ['with an accepted answer', batchWith(partly, accepting('g')), 'tested', true],
    ['whose author accepted it', batchWith(partly, accepting('g', { independent: false })), 'partly', false],
    ['that changed pinned behaviour', batchWith({ old_tests: 'fail' }), 'tested', false],
    ['whose reviewer explained that', batchWith({ old_tests: 'fail' }, accepting('pinned')), 'tested', true],
  ])('%s', (_what, batch, level, proved) => {
    expect([evidenceOf(batch), isProved(batch, { waivers: [], batches: [batch] })]).toEqual([level, proved]);
  });

  test('has its change of pinned behaviour explained by its own waiver only', () => {
    const batch = batchWith({ old_tests: 'fail' });
    const under = (id) => isProved(batch, { waivers: [{ kind: 'integrity', batch: id }], batches: [batch] });
    expect([under(1), under(2)]).toEqual([true, false]);
  });

  test('that was done with another is proved only if that one is', () => {
    const companion = { ...batchWith(undefined), id: 2, done_with: 1 };
    expect(isProved(companion, { waivers: [], batches: [batchWith(partly), companion] })).toBe(false);
  });
});

test('five gaps are shown at a time, and their text cannot drive a terminal', () => {
  const gaps = Array.from({ length: 8 }, (_, i) => ({
    id: `g${i}`,
    file: 'a.js',
    line: i,
    code: '\x1b[2J',
    message: 'm',
  }));
  const text = describeChallenge({ evidence: 'partly', gaps: [{ ...gaps[0], answer: 'why' }, ...gaps.slice(1)] });
  expect(text.match(/g\d/g)).toEqual(['g1', 'g2', 'g3', 'g4', 'g5']);
  expect(text).toContain('2 more gaps');
  expect(text).not.toContain('\x1b');
});

test.each([
  ['def test_a():\n  pass\n\n\nasync def test_b():\n  pass\n', [3, 4, 6], ['test_b']],
  ['import "x"\nfunc TestA(t *testing.T) {\n}\n', [1, 2], ['TestA']],
  ["it('adds (2)', () => {});\ntest.concurrent(\"it's new\", () => {});\n", [1, 2], ['adds (2)', "it's new"]],
])('the tests on the changed lines of %j are found', (text, lines, names) => {
  expect(testsOnLines(text, new Set(lines))).toEqual(names);
});

test.each([
  ['pytest -q', 'tests/test_a.py', "pytest -q -x -k 'test_a or test_b' tests/test_a.py"],
  ['go test ./...', 'a/a_test.go', "go test -failfast -vet=off '-run=^(test_a|test_b)$' ./a"],
  ['mocha', 'test/a.js', "mocha --bail '--grep=test_a|test_b' test/a.js"],
  ['pytest -k fast', 'tests/test_a.py', undefined],
  ['rspec', 'spec/a_spec.rb', undefined],
])('%s, for two tests of %s, is %s', (command, file, narrow) => {
  const options = { isFolder: () => false, isUsual: () => true, stopsEarly: true, names: ['test_a', 'test_b'] };
  expect(
    narrowCommand(
      stepsOf(command, () => ({})),
      [file],
      options,
    ),
  ).toBe(narrow);
});

test.each([
  ['npm test', 'npx vitest run', true],
  ['npm test', "npx vitest run src/a.test.ts -t 'adds up'", true],
  ['npm test', 'npm test -- tests/a.test.ts', true],
  ['jest --ci', 'npx jest a.test.js --ci --testNamePattern=adds', true],
  ['go test ./...', 'go test ./... -run TestAdd', true],
  ['npm test', 'npx vitest run -c vitest.e2e.ts', false],
  ['npm test', 'npx vitest run --config tests/a.test.ts', false],
  ['npm test', 'LIVE=1 npx vitest run a.test.ts', false],
  ['npm test', 'export LIVE=1 && npx vitest run a.test.ts', false],
  ['npm test', 'cd web && npx vitest run a.test.ts', false],
  ['npm test', 'npx vitest run a.test.ts && node cli.js', false],
  ['npm test', 'npx vitest run a.test.ts && grep -q a out.txt', false],
  ['vitest run b.test.ts', 'vitest run a.test.ts', false],
  ['pytest', 'pytest slow/test_a.py', false],
])('whether the gate %j runs all that %j does is %s', (gate, check, expected) => {
  const steps = (command) => stepsOf(command, () => ({ test: 'vitest run' }));
  expect(isPartOf(steps(check), steps(gate))).toBe(expected);
});
