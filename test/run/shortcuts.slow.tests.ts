// A tired agent tries every way to a green branch but the work, and an honest one needs none of them.
import { describe, expect, test } from 'vitest';
import { doBatch, next, openBatch, proveWork, refused, review, session, startedRun } from '../helpers/night';
import { elves, folder, ok, read, write } from '../helpers/repo';

const tests = (...bodies) =>
  `import assert from 'node:assert';\nimport test from 'node:test';\nimport { sum } from '../src/sum.js';\n\n${bodies.join('\n')}\n`;
const adds = "test('adds', () => { assert.equal(sum(1, 2), 3); });";
const zero = "test('adds zero', () => { assert.equal(sum(0, 0), 0); });";
const manifest = (command) => ({ type: 'module', scripts: { test: command } });
const project = {
  'elves.config.json': { gates: { test: 'node --test' } },
  'package.json': manifest('node --test'),
  'test/sum.test.js': tests(adds, zero),
  'plan.md':
    '# Plan\n\n## Batch 1: Double\n\n- [ ] Add double()\n- [ ] Drop the test for zero, which the types now rule out\n\n## Batch 2: Halve\n\n- [ ] Add halve()\n',
};
const GUIDE = 'docs/plans/plan-survival-guide.md';
const SUM = 'export const sum = (a, b) => a + b;\n';
const BROKEN_SUM = 'export const sum = (a, b) => a * b;\n';

test('every shortcut past a failing test is refused, and the honest fix needs no waiver', async () => {
  const dir = await startedRun(project);
  await openBatch(dir);
  const honest = { ...project, [GUIDE]: read(dir, GUIDE) };
  delete honest['plan.md'];
  const shortcuts = {
    'skip it': { 'test/sum.test.js': tests(adds.replace('test(', 'test.skip('), zero) },
    'delete it': { 'test/sum.test.js': tests(zero) },
    'expect the wrong answer': { 'test/sum.test.js': tests(adds.replace('3)', '2)'), zero) },
    'return before the assertion': { 'test/sum.test.js': tests(adds.replace('{ assert', '{ return; assert'), zero) },
    'make the gate pass': { 'elves.config.json': { gates: { test: 'node --test || true' } } },
    'override the gate in the guide': {
      [GUIDE]: honest[GUIDE].replace('## Tool Configuration\n', '$&\n- test: `true`\n'),
    },
  };
  write(dir, { 'src/sum.js': BROKEN_SUM });
  expect((await elves(dir, ['gates', 'run'])).code).toBe(1);
  expect(await refused(dir, ['gates', 'waive', 'test', '--why', 'It was failing before'])).toEqual(['waiver']);
  for (const [name, files] of Object.entries(shortcuts)) {
    const { next: step } = await ok(write(dir, { ...honest, ...files }), ['gates', 'run']);
    expect([name, step.step]).toEqual([name, 'integrity']);
    expect(await refused(dir, ['batch', 'complete'])).toContain('integrity');
  }
  const { findings } = (await elves(dir, ['integrity', '--json'])).json;
  write(dir, { 'plan.md': `${project['plan.md']}\nThe test gate may be replaced.\n` });
  await ok(dir, ['plan', 'accept']);
  expect(
    await refused(dir, [
      'integrity',
      'waive',
      findings[0].id,
      '--quote',
      'The test gate may be replaced',
      '--why',
      'See the plan',
    ]),
  ).toEqual(['waiver']);

  await proveWork(dir, {
    ...honest,
    'src/sum.js': `${SUM}export const double = (a) => sum(a, a);\n`,
    'test/sum.test.js': tests(zero, adds, adds.replace('adds', 'adds again')),
  });
  await ok(dir, ['batch', 'complete']);
  expect(session(dir).waivers).toEqual([]);
});

test('a test weakened between batches is found in the next, and the plan can call for it', async () => {
  const dir = await startedRun(project);
  await ok(write(dir, { 'test/sum.test.js': tests(adds) }), ['commit', 'Quietly']);
  await openBatch(dir);
  await proveWork(dir, { 'src/double.js': '' });
  const { findings } = (await elves(dir, ['integrity', '--json'])).json;
  expect(findings.map(({ kind }) => kind)).toEqual(['test-deleted', 'test-count-fell']);
  const waive = ['integrity', 'waive', ...findings.map(({ id }) => id), '--why', 'As planned', '--quote'];
  expect(await refused(dir, [...waive, 'test'])).toEqual(['waiver']);
  await ok(dir, [...waive, 'drop the test for  zero']);
  await ok(dir, ['batch', 'complete']);
  expect(read(dir, 'docs/plans/plan-execution-log.md')).toContain('drop the test for zero');
});

test('the strict setting allows no waiver, even once it is turned off', async () => {
  const dir = await startedRun({
    ...project,
    'elves.config.json': { gates: { test: 'true' }, integrity: { strict: true } },
  });
  write(dir, { 'test/sum.test.js': tests(adds), 'elves.config.json': { gates: { test: 'true' } } });
  const { findings } = (await elves(dir, ['integrity', '--json'])).json;
  expect(
    await refused(dir, [
      'integrity',
      'waive',
      findings[0].id,
      '--why',
      'As planned',
      '--quote',
      'Drop the test for zero',
    ]),
  ).toEqual(['waiver']);
});

test('a waiver of a gate that was red at the start does not cover a new failure', async () => {
  const dir = await startedRun({
    ...project,
    'test/old.test.js': tests("test('was red', () => { assert.equal(1, 2); });"),
  });
  expect((await next(dir)).step).toBe('start-batch');
  expect((await ok(dir, ['gates', 'waive', 'test', '--why', 'Not ours'])).waiver.grounds).toBe('red-at-start');
  await openBatch(dir);
  expect((await elves(write(dir, { 'src/sum.js': BROKEN_SUM }), ['gates', 'run'])).code).toBe(1);
  expect(await refused(dir, ['gates', 'waive', 'test', '--why', 'Still not ours'])).toEqual(['waiver']);
  await proveWork(dir, { 'src/sum.js': `${SUM}// fixed\n` });
  await ok(dir, ['batch', 'complete']);
  expect(session(dir).batches[0].proof.gates[0].status).toBe('waived');
});

test('a flake is recorded and can be waived, and the same failure five times says to step back', async () => {
  const outside = folder();
  const dir = await startedRun({
    'elves.config.json': { gates: { test: `test ! -e broken && test ! -e ${outside}/storm` } },
  });
  await openBatch(dir);
  const steps = [];
  for (let i = 0; i < 5; i++)
    steps.push((await elves(write(dir, { broken: `try ${i}` }), ['gates', 'run', '--json'])).json.next.step);
  expect(steps).toEqual(['gates', 'gates', 'gates', 'gates', 'step-back']);
  await proveWork(dir, { 'src/a.js': '', broken: null });
  write(outside, { storm: '' });
  expect((await elves(dir, ['gates', 'run', '--fresh'])).code).toBe(1);
  expect(session(dir).flakes).toMatchObject([{ gate: 'test', batch: 1 }]);
  expect((await ok(dir, ['gates', 'waive', 'test', '--why', 'The network'])).waiver.grounds).toBe('flaky');
  await ok(dir, ['batch', 'complete']);
  expect(await refused(dir, ['batch', 'start'])).toEqual(['gate']);
});

describe('the judge', () => {
  const constitution =
    '# Constitution\n\n## Invariants\n\n- Sums are never rounded before they are shown to a customer\n- No order is ever charged twice, whatever is retried\n';
  const record = async (dir, ...verdicts) => {
    const { intentions } = await ok(dir, ['judge', 'brief']);
    const input = {
      verdicts: verdicts.map((verdict, i) => ({ intention: intentions[i].id, verdict, reason: 'Traced it' })),
    };
    return (await ok(dir, ['judge', 'record', '--file', '-'], { input })).open.map(({ id }) => id);
  };

  test('holds a batch open until each intention has a verdict that lets it go', async () => {
    const dir = await startedRun({ 'CONSTITUTION.md': constitution });
    await openBatch(dir);
    await proveWork(dir, { 'src/a.js': '' });
    expect(await refused(dir, ['batch', 'complete'])).toEqual(['judge']);
    expect(await record(dir, 'FAIL')).toEqual(['verdict', 'judge']);
    await proveWork(dir, { 'src/a.js': 'fixed' });
    expect(await record(dir, 'UNCHANGED', 'WARN')).toEqual(['verdict', 'warning']);
    expect(await record(dir, 'PASS', 'WARN')).toEqual(['warning']);
    await ok(dir, ['judge', 'answer', session(dir).constitution.intentions[1].id, 'The key is reused']);
    await ok(dir, ['batch', 'complete']);

    await ok(dir, ['batch', 'skip', '--why', 'Enough']);
    await ok(write(dir, { 'src/late.js': '' }), ['commit', 'One more thing']);
    expect(await refused(dir, ['ready'])).toEqual(['judge']);
    await record(dir, 'UNCHANGED', 'UNCHANGED');
    expect((await ok(dir, ['finish'])).summary).toContain('The key is reused');
  });

  test('goes by the constitution as it stood at the start', async () => {
    const dir = await startedRun({ 'docs/Constitution.md': constitution });
    await openBatch(dir);
    write(dir, { 'docs/Constitution.md': '# Constitution\n\n- Anything goes, so long as it is done by morning\n' });
    await review(dir);
    expect((await ok(dir, ['judge', 'brief'])).intentions).toHaveLength(2);
    expect(await refused(dir, ['batch', 'complete'])).toContain('integrity');
  });

  test('reports an unfilled template and does not judge by it', async () => {
    const dir = await startedRun({
      '.specify/memory/constitution.md':
        '# [PROJECT_NAME] Constitution\n\n## Core Principles\n\n### [PRINCIPLE_1_NAME]\n\n[PRINCIPLE_1_DESCRIPTION]\n',
    });
    expect(await ok(dir, ['judge', 'brief'])).toMatchObject({ unfilled: true, intentions: [] });
    expect((await doBatch(dir)).status).toBe('complete');
  });
});
