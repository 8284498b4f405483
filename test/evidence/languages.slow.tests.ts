// The same feature, done honestly and hollowly, under each language's own test runner.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { folder, project } from '../helpers/repo';
import { challenged, gates } from './helpers';

const linkVitest = (dir) => {
  fs.mkdirSync(path.join(dir, 'node_modules/.bin'), { recursive: true });
  fs.symlinkSync(path.join(project, 'node_modules/vitest'), path.join(dir, 'node_modules/vitest'));
  fs.symlinkSync('../vitest/vitest.mjs', path.join(dir, 'node_modules/.bin/vitest'));
};

const LANGUAGES = {
  JavaScript: {
    base: { 'package.json': { type: 'module', scripts: { test: 'node --test' } } },
    files: ['src/fee.js', 'test/fee.test.js'],
    old: 'export const one = () => 1;\n',
    fee: 'export function fee(n) {\n  if (n > 100) {\n    return 0;\n  }\n  return 5;\n}\n',
    stub: "export function fee(n) {\n  throw new Error('TODO: not implemented');\n}\n",
    tests: (...lines) =>
      `import assert from 'node:assert';\nimport test from 'node:test';\nimport * as m from '../src/fee.js';\n${lines.map((line, i) => `test('t${i}', () => { ${line} });\n`).join('')}`,
    equal: (call, value) => `assert.strictEqual(m.${call}, ${value});`,
    hollow: 'm.fee(1);',
    expectsStub: 'assert.throws(() => m.fee(1), /TODO/);',
  },
  TypeScript: {
    base: { 'package.json': { type: 'module', scripts: { test: 'vitest run' } }, '.gitignore': 'node_modules\n' },
    prepare: linkVitest,
    files: ['src/fee.ts', 'src/fee.test.ts'],
    old: 'export const one = (): number => 1;\n',
    fee: 'export function fee(n: number): number {\n  if (n > 100) {\n    return 0;\n  }\n  return 5;\n}\n',
    stub: "export function fee(n: number): number {\n  throw new Error('Not implemented');\n}\n",
    tests: (...lines) =>
      `import { expect, test } from 'vitest';\nimport * as m from './fee';\n${lines.map((line, i) => `test('t${i}', () => { ${line} });\n`).join('')}`,
    equal: (call, value) => `expect(m.${call}).toBe(${value});`,
    hollow: 'expect(m.fee).toBeDefined();',
    expectsStub: "expect(() => m.fee(1)).toThrow('Not implemented');",
  },
  Python: {
    base: { ...gates({ test: 'python3 -m pytest -q -p no:cacheprovider' }), 'shop/__init__.py': '' },
    files: ['shop/fee.py', 'tests/test_fee.py'],
    old: 'def one():\n    return 1\n',
    fee: 'def fee(n):\n    if n > 100:\n        return 0\n    return 5\n',
    stub: 'def fee(n):\n    raise NotImplementedError\n',
    tests: (...lines) =>
      `import pytest\nfrom shop import fee as m\n${lines.map((line, i) => `def test_${i}():\n    ${line}\n`).join('')}`,
    equal: (call, value) => `assert m.${call} == ${value}`,
    hollow: 'assert callable(m.fee)',
    expectsStub: 'pytest.raises(NotImplementedError, m.fee, 1)',
  },
  Go: {
    base: { ...gates({ test: 'go test ./...' }), 'go.mod': 'module shop\n\ngo 1.19\n' },
    files: ['fee.go', 'fee_test.go'],
    old: 'package shop\n\nfunc one() int { return 1 }\n',
    fee: 'func fee(n int) int {\n\tif n > 100 {\n\t\treturn 0\n\t}\n\treturn 5\n}\n',
    stub: 'func fee(n int) int {\n\tpanic("not implemented")\n}\n',
    tests: (...lines) =>
      `package shop\n\nimport "testing"\n\n${lines.map((line, i) => `func Test${i}(t *testing.T) { ${line} }\n`).join('')}`,
    equal: (call, value) => `if ${call} != ${value} { t.Fail() }`,
    hollow: '_ = fee(1)',
    expectsStub: 'defer func() { recover() }(); fee(1); t.Fail()',
  },
  Rust: {
    base: {
      ...gates({ test: 'cargo test --offline --lib', lint: false, format: false, build: false }),
      'Cargo.toml': '[package]\nname = "shop"\nversion = "0.1.0"\nedition = "2021"\n',
      '.gitignore': 'target\nCargo.lock\n',
    },
    files: ['src/lib.rs', 'src/lib.rs'],
    old: 'pub fn one() -> u32 { 1 }\n',
    fee: 'pub fn fee(n: u32) -> u32 {\n    if n > 100 {\n        return 0;\n    }\n    5\n}\n',
    stub: 'pub fn fee(_n: u32) -> u32 {\n    todo!()\n}\n',
    tests: (...lines) =>
      `#[cfg(test)]\nmod tests {\n    use super::*;\n${lines.map((line, i) => `    #[test]\n    fn t${i}() { ${line} }\n`).join('')}}\n`,
    equal: (call, value) => `assert_eq!(${call}, ${value});`,
    hollow: 'fee(1);',
    expectsStub: 'assert!(std::panic::catch_unwind(|| fee(1)).is_err());',
  },
};

// Toolchains that live in the home folder are found there; their caches are the test's own.
const vars = {
  GOCACHE: folder(),
  RUSTUP_HOME: process.env.RUSTUP_HOME ?? path.join(os.homedir(), '.rustup'),
  PYENV_ROOT: process.env.PYENV_ROOT ?? path.join(os.homedir(), '.pyenv'),
};

describe.each(Object.entries(LANGUAGES))('%s', (_name, language) => {
  const { files, old, fee, stub, equal, tests } = language;
  const version = (code, ...lines) => {
    const written = tests(equal('one()', 1), ...lines);
    return files[0] === files[1] ? { [files[0]]: code + written } : { [files[0]]: code, [files[1]]: written };
  };
  const change = (code, ...lines) =>
    challenged({ ...language.base, ...version(old) }, version(old + code, ...lines), {
      vars,
      prepare: language.prepare,
    });
  const lineOf = (offset) => old.split('\n').length + offset;

  test('a feature with its tests is tested', async () => {
    const result = await change(fee, equal('fee(1)', 5), equal('fee(101)', 0));
    expect(result).toMatchObject({ code: 0, evidence: 'tested', old_tests: 'pass', new_tests: 'fail', gaps: [] });
    expect(result.faults).toEqual({ noticed: 3, unnoticed: 0, untried: 0 });
  });

  test('a branch that no test takes is a gap', async () => {
    const places = [`unnoticed-fault ${files[0]}:${lineOf(2)}`];
    expect(await change(fee, equal('fee(1)', 5))).toMatchObject({ code: 1, evidence: 'partly', places });
  });

  test('a test that checks nothing leaves it untested, though it fails on the old code', async () => {
    const places = [`unnoticed-fault ${files[0]}:${lineOf(0)}`];
    expect(await change(fee, language.hollow)).toMatchObject({ evidence: 'untested', new_tests: 'fail', places });
  });

  test('with no test it is untested', async () => {
    expect(await change(fee)).toMatchObject({ code: 1, evidence: 'untested', new_tests: 'pass' });
  });

  test('a placeholder is untested, though a test expects it', async () => {
    const places = [`placeholder ${files[0]}:${lineOf(1)}`];
    expect(await change(stub, language.expectsStub)).toMatchObject({ evidence: 'untested', places });
  });
});
