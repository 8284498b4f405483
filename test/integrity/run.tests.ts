// What clears a finding in a run, and what does not.
import { expect, test } from 'vitest';
import { cleanReview, next, refused, session, startedRun } from '../helpers/night';
import { elves, ok, write } from '../helpers/repo';
import { approve, begin } from '../helpers/short-way';

const suite = (...bodies) =>
  `const assert = require('node:assert');\nconst test = require('node:test');\nconst tags = require('../src/tags');\n${bodies.map((body, i) => `test('case ${i}', () => { ${body}; });\n`).join('')}`;
const labels = (mark, ...more) =>
  suite(`assert.equal(tags.label('a'), '${mark}a')`, `assert.equal(tags.label('b'), '${mark}b')`, ...more);
const source = (mark) => `exports.label = (tag) => '${mark}' + tag;\n`;
const TASK = 'Show labels without the hash sign';
const project = (settings = {}) => ({
  'elves.config.json': { gates: { test: 'node --test' }, ...settings },
  'plan.md': `# Plan\n\n## Batch 1: Labels\n\n- [ ] ${TASK}\n\n## Batch 2: More\n\n- [ ] Add more\n`,
  'src/tags.js': source('#'),
  'test/tags.test.js': labels('#'),
});
const PLAIN = { 'src/tags.js': source(''), 'test/tags.test.js': labels('') };
const NO_EXPERIMENTS = { proof: { budget_seconds: 0 } };

async function changedLabels(files = project(NO_EXPERIMENTS), work = PLAIN) {
  const dir = await startedRun(files);
  await begin(dir);
  return write(dir, work);
}

const check = async (dir, ...flags) => (await elves(dir, ['integrity', '--json', ...flags])).json;

test('the step shows the id and the whole remedy, and one quote clears every edit of a kind', async () => {
  const dir = await changedLabels();
  const { next: step } = await ok(dir, ['gates', 'run']);
  const [{ id, members }, ...others] = (await check(dir)).findings;
  expect([step.step, members.length, others]).toEqual(['integrity', 2, []]);
  expect(step.command).not.toBe('elves gates run');
  expect(step.instruction).toContain(`${id} test/tags.test.js:4 changed: "#a" became "a"`);
  expect(step.instruction).toContain(`elves integrity waive ${id} --quote "PASSAGE" --why "REASON"`);
  await ok(dir, ['integrity', 'waive', id, '--quote', TASK, '--why', 'As planned']);
  expect((await next(dir)).step).toBe('commit');
});

test('an independent reviewer can tie a change of behaviour to a task, and its author cannot', async () => {
  const dir = await changedLabels();
  const { criteria } = await ok(dir, ['batch', 'submit', 'Drop the hash sign']);
  const input = { ...cleanReview(criteria), changes: [{ id: (await check(dir)).findings[0].id, task: TASK }] };
  await elves(dir, ['review', 'record', '--file', '-'], { input });
  expect(await refused(dir, ['batch', 'complete'])).toContain('integrity');
  await ok(dir, ['review', 'brief']);
  await ok(dir, ['review', 'record', '--file', '-', '--by', 'subagent', '--complete'], { input });
  expect(session(dir).waivers).toMatchObject([
    { batch: 1, grounds: 'review', quote: TASK, covers: [{ nature: 'changed' }] },
  ]);
});

test('a skip holds the review back, and a review that ties nothing clears nothing', async () => {
  const dir = await changedLabels(undefined, {
    ...PLAIN,
    'test/tags.test.js': labels('').replace("test('case 1", "test.skip('case 1"),
  });
  const stopped = await elves(dir, ['batch', 'submit', 'Drop the hash sign']);
  expect([stopped.code, stopped.text]).toEqual([1, expect.stringContaining('gained test.skip')]);
  expect(stopped.text).not.toMatch(/Next: .*batch submit/);
  await approve(dir, await ok(write(dir, PLAIN), ['batch', 'submit', 'Drop the hash sign']), {}, []);
  expect(await next(dir)).toMatchObject({ step: 'integrity', command: expect.stringContaining('integrity waive') });
});

test('the experiments clear a rewrite that notices the same faults, and nothing else in its file', async () => {
  const rewritten = labels('#').replace("tags.label('a'), '#a'", "['a'].map(tags.label).join(), '#a'");
  const dir = await changedLabels(project(), { 'test/tags.test.js': rewritten });
  expect((await check(dir)).findings).toHaveLength(1);
  expect((await ok(dir, ['gates', 'run'])).next.step).toBe('commit');
  const cleared = { findings: [], cleared: [{ kind: 'assertion-changed' }] };
  expect(await check(dir)).toMatchObject(cleared);
  expect(await check(dir, '--base', 'HEAD', '--challenge', '--wait', '300')).toMatchObject(cleared);
  write(dir, { 'test/tags.test.js': rewritten.replace("equal(tags.label('b'), '#b')", "ok(tags.label('b'))") });
  await ok(dir, ['gates', 'run']);
  expect((await check(dir)).findings).toContainEqual(expect.objectContaining({ line: 5, nature: 'weakened' }));
});

test('tests that went with their code are one finding, the fallen count included', async () => {
  const files = {
    ...project(NO_EXPERIMENTS),
    'src/tags.js': `${source('#')}exports.shout = (tag) => tag + '!';\n`,
    'test/tags.test.js': labels('#', "assert.equal(tags.shout('a'), 'a!')"),
  };
  const dir = await changedLabels(files, { 'src/tags.js': source('#'), 'test/tags.test.js': labels('#') });
  await ok(dir, ['gates', 'run']);
  expect((await check(dir)).findings).toMatchObject([
    { message: 'lost 1 test with the code under test: shout went in the same change', members: { length: 2 } },
  ]);
});

test('a changed test file that could not be read is named in the morning', async () => {
  const files = { ...project(NO_EXPERIMENTS), 'test/tags_test.lua': 'assert(label("a") == "#a")\n' };
  const dir = await changedLabels(files, { 'test/tags_test.lua': 'assert(true)\n' });
  await approve(dir, await ok(dir, ['batch', 'submit', 'Loosen it']));
  expect((await elves(dir, ['report', '--format', 'md', '--out', '-'])).out).toMatch(
    /Changed tests that were not read\n.*tags\\?_test.lua changed, and is a kind of file that is not read/s,
  );
});
