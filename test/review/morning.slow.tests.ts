// What a reviewer's word does to the evidence and the headline, with real tests and real experiments.
import fs from 'node:fs';
import { expect, test } from 'vitest';
import { cleanReview, startedRun } from '../helpers/night';
import { exists, ok, write } from '../helpers/repo';
import { begin, endNight, FEATURES, tested, threeCalls } from '../helpers/short-way';

const report = async (dir) => (await ok(dir, ['report', '--out', '-', '--format', 'md'])).content;

const same = (formula, expected) => ({
  'src/same.js': `exports.same = (n) => ${formula};\n`,
  'test/same.test.js': `const test = require('node:test');
const assert = require('node:assert');
const { same } = require('../src/same');

test('same', () => {
  assert.equal(same(1), ${expected});
});
`,
});

async function submit(dir, files) {
  await begin(dir);
  await ok(write(dir, files), ['batch', 'submit', 'Work']);
}

async function reviewWith(dir, answerTo) {
  const { criteria, brief_file: file } = await ok(dir, ['review', 'brief']);
  const input = { ...cleanReview(criteria), ...answerTo(fs.readFileSync(file, 'utf8')) };
  return ok(dir, ['review', 'record', '--file', '-', '--by', 'subagent', '--complete'], { input });
}

test('an accepted answer and a change tied to its task leave a plain yes', async () => {
  const plan =
    '# Numbers\n\n## Batch 1: Shift\n\n- [ ] Make same() add one\n\n## Batch 2: Double\n\n- [ ] Add double\n';
  const dir = await startedRun({ ...tested(), ...same('n', 1), 'plan.md': plan });
  await submit(dir, same('n + 1', 2));
  await reviewWith(dir, (brief) => {
    const ids = [
      ...brief
        .split('## Behaviour that tests had pinned')[1]
        .split('\n## ')[0]
        .matchAll(/^- (\w+):/gm),
    ];
    expect(ids).toHaveLength(2);
    return { changes: ids.map(([, id]) => ({ id, task: 'Make same() add one' })) };
  });

  const guarded = 'exports.double = (n) => {\n  exports.last = n;\n  return 2 * n;\n};\n';
  await submit(dir, { ...FEATURES.double, 'src/double.js': guarded });
  const { challenge } = JSON.parse(fs.readFileSync(`${dir}/.elves-session.json`, 'utf8')).batches[1];
  expect(challenge.evidence).toBe('partly');
  for (const { id } of challenge.gaps) await ok(dir, ['challenge', 'answer', id, 'It is only for a debugger']);
  await reviewWith(dir, (brief) => {
    expect(brief).toContain('The author answers: It is only for a debugger');
    return { gaps: challenge.gaps.map(({ id }) => ({ id, accepted: true })) };
  });

  const { answer, batches } = await endNight(dir);
  expect([answer, ...batches.map(({ evidence, proved }) => `${evidence} ${proved}`)]).toEqual([
    'Yes',
    'tested true',
    'tested true',
  ]);
});

test("a hollow batch is not called proved, and the report's commands work the morning after", async () => {
  const dir = await startedRun(tested('Hollow', 'Double'));
  await submit(dir, { 'src/hollow.js': "exports.hollow = () => {\n  throw new Error('TODO: not implemented');\n};\n" });
  await reviewWith(dir, () => ({}));
  await ok(dir, ['batch', 'block', '2', '--why', 'It is unclear', '--question', 'Whole numbers only?']);
  const night = await endNight(dir);
  expect(night.batches[0]).toMatchObject({ evidence: 'untested', proved: false });
  const advice = await report(dir);
  expect(advice).toMatch(/With care.*Batch 1 is untested.*src\/hollow\.js:2.*Whole numbers only\?/s);

  const commandIn = (pattern) => pattern.exec(advice)[1].replaceAll('"', '').split(' ');
  await ok(dir, commandIn(/elves (revise --drop 1)/));
  await ok(dir, commandIn(/elves (revise --batch 2 "ANSWER")/));
  await threeCalls(dir, FEATURES.double);
  expect((await endNight(dir)).answer).toBe('Yes');
  expect(await report(dir)).toMatch(
    /Since you last looked.*Hollow\) was taken out.*Double\) was tried again, and is complete/s,
  );
  expect(exists(dir, `.elves/runs/${night.session_id}/report-1.html`)).toBe(true);
});
