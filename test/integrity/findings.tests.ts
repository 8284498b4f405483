import { describe, expect, it } from 'vitest';
import { compareChanges } from '../../scripts/src/integrity/compare';
import { describeFindings } from '../../scripts/src/integrity/describe';
import { groupFindings } from '../../scripts/src/integrity/groups';
import { changesOf, judge } from './judge';

const tests = (...bodies) => bodies.map((body, i) => `it('case ${i}', () => { ${body}; });\n`).join('');
const grouped = async (before, after) => groupFindings(await judge(before, after));
const between = (before, after) => grouped({ 'a.test.js': before }, { 'a.test.js': after });
const messagesOf = (findings) => findings.map(({ message }) => message);

describe('many edits of one kind', () => {
  it('are one finding with before and after, and another edit is not hidden among them', async () => {
    const suite = (methods, total) =>
      tests(
        `expect(get()).toEqual({ allow: '${methods}', age: 1 })`,
        `assert.equal(put().allow, '${methods}')`,
        `expect(total()).toBe(${total})`,
      );
    const [group, other] = await between(suite('GET,PUT,POST', 3), suite('GET,POST', 4));
    expect(group).toMatchObject({
      message: 'changed: "GET,PUT,POST" became "GET,POST", in 2 assertions',
      before: '"GET,PUT,POST"',
      after: '"GET,POST"',
      members: [{ line: 1 }, { line: 2 }],
    });
    expect([other.line, other.before, other.after, other.members]).toEqual([3, '3', '4', undefined]);
  });

  it('need only the same words to go and come', async () => {
    const suite = (mark) => tests(`expect(label('a')).toBe('${mark}a')`, `expect(label('b')).toBe('${mark}b')`);
    expect(messagesOf(await between(suite('#'), suite('')))).toEqual([
      'changed: "#a" became "a", and the like, in 2 assertions',
    ]);
  });

  it.each([
    [1, ['status 400', 'status 400 for GET /bad'], ['status 404', 'status 404 for GET /lost']],
    [1, ['has 3 digits', 'has 9 digits'], ['has 2 digits', 'has 6 digits']],
    [1, ['a: 1', 'a:1'], ['b, c', 'b,c']],
    [2, ['is open', 'is closed'], ['is open', 'is broken']],
    [2, ['13', '14'], ['3', '4']],
  ])('make %i of %j and %j', async (groups, ...edits) => {
    const side = (i) => tests(...edits.map((edit, n) => `expect(say(${n})).toBe('${edit[i]}')`));
    expect(await between(side(0), side(1))).toHaveLength(groups);
  });

  it('span snapshots, assertions and files', async () => {
    const files = (line, field) => ({
      'a.snap': ['opens', 'closes']
        .map((name) => `exports[\`${name} 1\`] = \`\n{\n${line}  "is": "${name}",\n}\n\`;\n`)
        .join(''),
      'a.test.js': tests(`expect(state()).toEqual({ open: true${field} })`),
    });
    expect(messagesOf(await grouped(files('', ''), files('  "hover": null,\n', ', hover: null')))).toEqual([
      'changed: "hover": null was added, and the like, in 2 snapshots and 1 assertion in 2 files',
    ]);
  });
});

it('shows a few deleted tests by name, and many of one file as one finding', async () => {
  const suite = (n) => tests(...Array.from({ length: n }, (_, i) => `expect(f(${i})).toBe(1)`));
  expect(await between(suite(5), '')).toHaveLength(5);
  expect(messagesOf(await between(suite(6), ''))).toEqual(['lost the test "case 0" and 5 other tests']);
});

it.each([
  ['changed', 'toBe(4)'],
  ['changed', 'toBeNull()'],
  ['changed', "toThrow('empty')"],
  ['weakened', 'toBeDefined()'],
  ['weakened', 'toBeTruthy()'],
  ['weakened', 'toBeGreaterThan(5)'],
  ['weakened', 'not.toBe(4)'],
  ['weakened', 'toBeCloseTo(3, 0)'],
  ['weakened', 'toEqual(expect.any(Number))'],
  ['weakened', 'toBe(sum(1, 2))'],
])('toBe(3) is %s by %s', async (nature, matcher) => {
  const found = await between(tests('expect(sum(1, 2)).toBe(3)'), tests(`expect(sum(1, 2)).${matcher}`));
  expect(found.map((finding) => finding.nature)).toEqual([nature]);
});

describe('tests that went with their code', () => {
  const area = 'export const area = (s) => s * s;\n';
  const edge = 'export function edge(s) { const sides = 4; return sides * s; }\n';
  const kept = tests('expect(area(2)).toBe(4)');
  const before = {
    'square.js': area + edge,
    'square.test.js': tests('expect(area(2)).toBe(4)', 'expect(edge(2)).toBe(8)', 'expect(edge(0)).toBe(0)'),
  };
  const naturesAfter = async (after) => (await grouped(before, after)).map(({ nature }) => nature);

  it('are called that, once', async () => {
    expect(messagesOf(await grouped(before, { 'square.js': area, 'square.test.js': kept }))).toEqual([
      'lost 2 tests with the code under test: edge went in the same change',
    ]);
    expect(await grouped(before, {})).toMatchObject([{ gone: ['square.js'], members: { length: 3 } }]);
  });

  it.each([
    ['is still there', { 'square.js': `${area + edge}// edited\n` }],
    ['was renamed', { 'square.js': area + edge.replace('edge', 'perimeter') }],
    ['has moved', { 'square.js': area, 'edge.js': edge }],
  ])('are not those whose code %s', async (_, product) => {
    expect(await naturesAfter({ ...product, 'square.test.js': kept })).toEqual(['weakened', 'weakened']);
  });

  it('do not take another test with them', async () => {
    expect(await naturesAfter({ 'square.js': area, 'square.test.js': '' })).toEqual(['weakened', 'removed-with-code']);
  });
});

describe('files that are not read', () => {
  const report = async (before, after) => {
    const { findings, unread } = await compareChanges(changesOf(before, after));
    return describeFindings(groupFindings(findings), unread, true).join('\n');
  };

  it.each([
    ['src/test/kotlin/Sum.kt', 'a', 'b'],
    ['Tests/SumTests.swift', 'a', undefined],
    ['lib/sum_test.exs', undefined, 'a'],
    ['test/fixtures/order.json', '1', '2'],
    ['a.test.js', tests('a()'), `${tests('a()')}) ] what is this`],
  ])('are named, as %s is', async (file, before, after) => {
    const text = await report({ [file]: before }, { [file]: after });
    expect(text).toContain(`? ${file} `);
    expect(text).not.toMatch(/no test or gate was weakened/i);
  });

  it.each([['src/Sum.kt'], ['test/README.md'], ['src/latest.c'], ['prompts/test_author.txt']])(
    'leave out %s, which holds no tests',
    async (file) => {
      expect(await report({ [file]: 'a' }, { [file]: 'b' })).toBe('No test or gate was weakened.');
    },
  );
});

it('gives the ids that the first release stored in its waivers', async () => {
  const suite = `it('adds', () => { expect(sum(1_000, 0x2)).toEqual({ total: 'a', n: [1.50] }); expect(a).toBe(1); });\nit('goes', () => { a(); });`;
  const edited = `it.skip('adds', () => { expect(sum(1_000, 0x2)).toEqual({ total: 'b', n: [1.50] }); });`;
  expect((await judge({ 'a.test.js': suite }, { 'a.test.js': edited })).map(({ id }) => id)).toEqual([
    'fa2b8acf',
    '5d5e37a5',
    '12a271e2',
    'c14cfd41',
  ]);
});

describe('a test file of an unknown framework', () => {
  const before = { 'sum.test.js': 'scenario`adds`.given(1, 2).gives(3);' };

  it('is a finding when it is removed, and is named when it is edited or moved', async () => {
    const compare = (after) => compareChanges(changesOf(before, after));
    expect((await compare({})).findings).toMatchObject([{ kind: 'test-deleted', file: 'sum.test.js' }]);
    for (const after of [{ 'sum.test.js': 'scenario`adds`;' }, { 'test/sum.test.js': before['sum.test.js'] }])
      expect(await compare(after)).toMatchObject({ findings: [], unread: [{ file: 'sum.test.js' }] });
  });

  it('is not one that uses node:test without naming it', async () => {
    const suite = (n) => `require('node:test')('same', () => require('node:assert').equal(same(1), ${n}));`;
    expect(await between(suite(1), suite(2))).toMatchObject([{ kind: 'assertion-changed', before: '1', after: '2' }]);
  });
});
