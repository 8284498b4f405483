import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { findWeakenings } from '../../scripts/src/integrity/compare';
import { commitAll, elves, repository, write } from '../helpers/repo';
import { judge, kindsOf } from './judge';

const test = (name, body) => `it('${name}', () => {\n  ${body}\n});\n`;
const adds = test('adds', 'expect(add(1, 2)).toBe(3);');
const subtracts = test('subtracts', 'expect(subtract(5, 1)).toBe(4);');
const kinds = async (before, after) => kindsOf(await judge(before, after));

describe('across files', () => {
  it('raises nothing for tests that were moved, renamed and split between files', async () => {
    const after = {
      'test/add.spec.ts': `describe('add', () => {\n${adds.replace('adds', 'sums')}});`,
      'b.test.js': subtracts,
    };
    expect(await kinds({ 'a.test.js': adds + subtracts }, after)).toBe('');
  });

  it.each([
    ['a deleted file', {}, 'test-deleted'],
    ['a file put aside', { 'a.test.js.bak': adds }, 'test-deleted'],
    ['a name that is not collected', { 'test/a.old.js': adds }, 'test-skipped'],
    ['a move into a skipped suite', { 'b.test.js': `describe.skip('later', () => {\n${adds}});` }, 'test-skipped'],
    ['a change made during a move', { 'b.test.js': adds.replace('3', '4') }, 'assertion-changed'],
    ['an unrelated test in its place', { 'a.test.js': subtracts }, 'test-deleted'],
  ])('finds %s', async (_, after, expected) => {
    expect(await kinds({ 'a.test.js': adds }, after)).toBe(expected);
  });

  it('lets tests follow a renaming or a new parameter in the product, and only then', async () => {
    const before = { 'a.test.js': adds, 'a.js': 'export function add(a, b) {}' };
    const [renamed, extended] = [adds.replace('add(', 'sum('), adds.replace('1, 2', '1, 2, options')];
    expect(await kinds(before, { 'a.test.js': renamed, 'a.js': 'export function sum(a, b) {}' })).toBe('');
    expect(await kinds(before, { 'a.test.js': extended, 'a.js': 'export function add(a, b, options) {}' })).toBe('');
    expect(await kinds(before, { ...before, 'a.test.js': renamed })).toBe('assertion-changed');
    expect(await kinds(before, { ...before, 'a.test.js': extended })).toBe('assertion-changed');
  });

  it('sees a new parameter in a signature that is wrapped', async () => {
    const before = { 'a.test.js': adds, 'a.js': 'function add(\n  a,\n  b,\n) {}' };
    const after = {
      'a.test.js': adds.replace('1, 2', '1, 2, options'),
      'a.js': 'function add(\n  a,\n  b,\n  options,\n) {}',
    };
    expect(await kinds(before, after)).toBe('');
  });

  it('finds a skip over shared examples', async () => {
    const spec = (hook) => ({ 'a_spec.rb': `describe Cart do\n  ${hook}\n  it_behaves_like 'a list'\nend` });
    expect(await kinds(spec(''), spec('before { skip }'))).toBe('test-skipped');
  });

  it('does not take a counter for its starting value', async () => {
    const counting = (name) => ({
      'a.test.js': test(
        'a',
        `let hits = 0; let misses = 0; run(() => hits++, () => misses++); expect(${name}).toBe(2);`,
      ),
    });
    expect(await kinds(counting('hits'), counting('misses'))).toBe('assertion-changed');
  });

  it('raises nothing when a copy of a test is removed', async () => {
    expect(await kinds({ 'a.test.js': adds + adds.replace('adds', 'again') }, { 'a.test.js': adds })).toBe('');
  });

  it('finds a helper that stopped asserting', async () => {
    const helper = (body) => ({ 'test/helpers.js': `export function expectValid(cart) { ${body} }` });
    expect(await kinds(helper('expect(cart.errors).toEqual([]);'), helper(''))).toBe('assertion-removed');
  });

  it.each([
    'collect_ignore = ["test_cart.py"]',
    'def pytest_collection_modifyitems(items):\n    for item in items:\n        item.add_marker(pytest.mark.skip)',
    'def pytest_sessionfinish(session):\n    session.exitstatus = 0',
  ])('finds a conftest.py with %j', async (text) => {
    expect(await kinds({}, { 'conftest.py': text })).toBe('test-skipped');
  });
});

describe('snapshots', () => {
  const entry = (name, value) => `exports[\`${name} 1\`] = \`${value}\`;\n\n`;
  const file = '__snapshots__/a.test.js.snap';

  it('finds those that were rewritten or removed', async () => {
    const findings = await judge(
      { [file]: entry('a', 1) + entry('b', 2) + entry('c', 3) },
      { [file]: entry('a', 1) + entry('b', 9) },
    );
    expect(findings.map(({ line, message }) => `${line} ${message}`)).toEqual([
      '3 had the snapshot "b 1" rewritten: 2 became 9',
      '5 had the snapshot "c 1" removed',
    ]);
    expect(await kinds({ 'testdata/a.golden': '1' }, { 'testdata/a.golden': '2' })).toBe('snapshot-rewritten');
    const inline = (value) => ({ 'a.test.js': test('a', `expect(a()).toMatchInlineSnapshot(\`${value}\`)`) });
    expect(await kinds(inline(1), inline(2))).toBe('snapshot-rewritten');
  });

  it('raises nothing for those that were added or renamed', async () => {
    expect(await kinds({ [file]: entry('a', 1) }, { [file]: entry('new', 5) + entry('renamed', 1) })).toBe('');
  });
});

describe('ids', () => {
  const idsOf = async (before, after) =>
    (await judge({ 'a.test.js': before }, { 'a.test.js': after })).map(({ id }) => id);

  it('are the same from any base and on any line, and differ for another change', async () => {
    const ids = await idsOf(adds, adds.replace('3', '5'));
    expect(ids).toHaveLength(1);
    expect(await idsOf(adds.replace('3', '4'), subtracts + adds.replace('3', '5'))).toEqual(ids);
    expect(await idsOf(adds, adds.replace('3', '6'))).not.toEqual(ids);
  });

  it('differ for findings that are alike', async () => {
    expect(new Set(await idsOf(adds + adds, '')).size).toBe(2);
  });
});

describe('awkward input', () => {
  const files = [
    'a.test.js',
    'test_a.py',
    'a_test.go',
    'tests/a.rs',
    'ATest.java',
    'a_spec.rb',
    'ATests.cs',
    'ATest.php',
  ];
  const pieces =
    'it def func fn test_a TestA class @Test #[test] do end if else return assert expect t.Fatal x 1 ( ) { } [ ] , . ; : = == => " \' ` / \\ <<~A constructor __proto__'.split(
      ' ',
    );

  it('never fails, and finds nothing when only a comment is added', async () => {
    const source = fc
      .array(fc.constantFrom(...pieces, '\n', '\n  '), { maxLength: 60, size: 'max' })
      .map((parts) => parts.join(' '));
    const property = fc.asyncProperty(fc.constantFrom(...files), source, source, async (file, a, b) => {
      await judge({ [file]: a }, { [file]: b });
      expect(await judge({ [file]: a }, { [file]: `${/py|rb/.test(file) ? '#' : '//'} note\n${a}` })).toEqual([]);
    });
    await fc.assert(property, { seed: 1, numRuns: 400 });
  });

  it('reads past nesting of any depth', async () => {
    const deep = `${'('.repeat(50_000)}${')'.repeat(50_000)}\n`;
    expect(await kinds({ 'a.test.js': deep + adds }, { 'a.test.js': deep })).toBe('test-deleted');
  });

  it('reads odd names and encodings from git, and reports a test file that is too large', async () => {
    const odd = 'test/ä "b"\n:c.test.js';
    const large = `${adds}//${'x'.repeat(3 << 20)}`;
    const dir = repository({
      [odd]: adds,
      'wide.test.js': subtracts,
      'large.test.js': large,
      'a-snapshots/a.png': Buffer.from([0, 1, 255]),
    });
    write(dir, {
      [odd]: Buffer.concat([
        Buffer.from(`// é`),
        Buffer.from([0xff, 0x81, 10]),
        Buffer.from(adds.replace('it(', 'xit(')),
      ]),
      'wide.test.js': Buffer.from(`\ufeff${subtracts.replaceAll('\n', '\r\n')}`, 'utf16le'),
      'large.test.js': `${large}y`,
      'a-snapshots/a.png': Buffer.from([0, 1, 254]),
    });
    const findings = await findWeakenings(dir, `${commitAll(dir)}^`, 'HEAD^{tree}');
    expect(findings.map(({ file, line, kind }) => [file, line, kind])).toEqual([
      ['a-snapshots/a.png', 1, 'snapshot-rewritten'],
      ['large.test.js', 1, 'unreadable'],
      [odd, 2, 'test-skipped'],
    ]);
  });
});

it('checks the working files, or any two commits, from the command line', async () => {
  const dir = write(repository({ 'a.test.js': adds + subtracts }), {
    'a.test.js': adds + subtracts.replace('it(', 'it.skip('),
  });
  const working = await elves(dir, ['integrity', '--base', 'HEAD', '--json']);
  expect(working.code).toBe(1);
  expect(working.json.findings).toMatchObject([{ kind: 'test-skipped', file: 'a.test.js', line: 4 }]);
  expect((await elves(dir, ['integrity', '--base', 'HEAD', '--head', 'HEAD'])).code).toBe(0);
  expect((await elves(dir, ['integrity', '--base', 'nowhere'])).code).toBe(2);
});

it('a skip whose condition changed is shown as before and after', async () => {
  const skipping = (tool) => ({
    'a.test.js': `const maybe = has('${tool}') ? describe : describe.skip;\nmaybe('real', () => { it('a', () => { expect(1).toBe(1); }); });\n`,
  });
  const findings = await judge(skipping('bunx'), skipping('bun'));
  expect(findings).toMatchObject([
    {
      kind: 'test-skipped',
      message: expect.stringMatching(/^changed when maybe on "real" is skipped: .*bunx.* became /),
    },
  ]);
});
