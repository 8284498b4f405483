import fs from 'node:fs';
import path from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { cleanReview, contract, next, openBatch, refused, session, startedRun } from '../helpers/night';
import { elves, folder, ok, write } from '../helpers/repo';

const RECORD = ['review', 'record', '--file', '-', '--by', 'subagent'];

async function brief(dir) {
  const { criteria, brief_file: file, batch } = await ok(dir, ['review', 'brief']);
  return { batch, text: fs.readFileSync(file, 'utf8'), answer: (more = {}) => ({ ...cleanReview(criteria), ...more }) };
}

async function commit(dir, files) {
  await ok(write(dir, files), ['gates', 'run']);
  await ok(dir, ['commit', 'Work']);
}

describe('reviews through one night', () => {
  let dir: string;

  beforeAll(async () => {
    dir = await startedRun({ 'elves.config.json': { gates: { test: 'true' }, proof: { budget_seconds: 0 } } });
    await openBatch(dir);
    await commit(dir, { 'src/double.js': 'export const double = (n) => n + 2;\n' });
  });

  test('a place or an id that does not exist is refused, and nothing is recorded', async () => {
    const { answer } = await brief(dir);
    for (const [more, message] of [
      [{ findings: [{ severity: 'note', summary: 'x', file: 'src/double.js', line: 90 }] }, 'has no line 90'],
      [{ fixed: ['F9.9'] }, 'earlier finding "F9.9"'],
      [{ gaps: [{ id: 'nothing', accepted: true }] }, 'gap "nothing"'],
    ])
      expect(await elves(dir, RECORD, { input: answer(more) })).toMatchObject({
        code: 2,
        err: expect.stringContaining(message),
      });
    expect(session(dir).batches[0].reviews).toEqual([]);
  });

  test("a reproduced bug in the batch's own code blocks, and the author gets every finding", async () => {
    const { answer, text } = await brief(dir);
    expect(text).toMatch(/reproduced in this work's own code is blocking/);
    const findings = [
      { severity: 'warning', summary: 'It adds', file: 'src/double.js', line: 1, reproduced: 'double(3) gives 5' },
      { severity: 'warning', summary: 'It joins strings', file: 'src/sum.js', line: 1, reproduced: "sum('1', 2)" },
    ];
    const { code, json } = await elves(dir, [...RECORD, '--complete', '--json'], { input: answer({ findings }) });
    expect([code, json.completed, json.next.step]).toEqual([1, false, 'fix']);
    expect(json.next.instruction).toMatch(/F1\.1 blocking: .*double\(3\) gives 5.*F1\.2 warning: .*It joins strings/s);
    expect((await elves(dir, ['review', 'answer', 'F1.1', 'fixed', 'Done'])).err).toContain('Nothing has changed');
  });

  test('the next reviewer sees the answers, and a clean review completes the batch in a few lines', async () => {
    await commit(dir, { 'src/double.js': 'export const double = (n) => n * 2;\n' });
    await ok(dir, ['review', 'answer', 'f1.2', 'deferred', 'It was there before']);
    const { answer, text } = await brief(dir);
    expect(text).toMatch(/F1\.2 warning: .*"deferred": It was there before/);
    const { code, out } = await elves(dir, [...RECORD, '--complete'], { input: answer() });
    expect([code, session(dir).batches[0].status]).toEqual([0, 'complete']);
    expect(out).toMatch(/Double\) is complete.*Halve/s);
    expect(out.length).toBeLessThan(900);
    expect((await ok(dir, ['review', 'show'])).findings).toMatchObject([{ id: 'F1.2', state: 'deferred' }]);
    expect(await refused(dir, RECORD, { input: answer() })).toEqual(['batch']);
  });

  test('a fresh command reviews the next batch, and is asked for its answer in one way only', async () => {
    await openBatch(dir);
    await commit(dir, { 'src/halve.js': 'export const halve = (n) => n / 2;\n' });
    const { answer } = await brief(dir);
    const files = write(folder(), { 'answer.json': answer() });
    const command = `cat > ${files}/prompt; cat ${files}/answer.json`;
    const recorded = await ok(dir, ['review', 'run', '--agent-command', command, '--complete']);
    expect(recorded).toMatchObject({ batch: 2, independent: true, completed: true });
    const prompt = fs.readFileSync(path.join(files, 'prompt'), 'utf8');
    expect([prompt.includes('final message'), prompt.includes('drafts/review.json')]).toEqual([true, false]);
  });

  test('the whole branch is reviewed against the plan, and its blocking finding holds the end until answered', async () => {
    expect(await next(dir)).toMatchObject({ step: 'ready', instruction: expect.stringContaining('review') });
    const { answer, text, batch } = await brief(dir);
    expect(batch).toBeNull();
    expect(text).toMatch(/the whole branch.*plan\.md.*F1\.2.*src\/double\.js, src\/halve\.js/s);
    const findings = [{ severity: 'blocking', summary: 'Nothing exports these' }];
    expect((await ok(dir, RECORD, { input: answer({ findings, fixed: ['F1.2'] }) })).next.step).toBe('fix');
    expect(await refused(dir, ['ready'])).toEqual(['finding']);
    await ok(dir, ['review', 'answer', 'F0.1', 'disputed', 'Callers import the files']);
    const { summary } = await ok(dir, ['finish']);
    expect(summary).toMatch(/1 blocking finding.*The reviewer says: Nothing exports these.*The agent says: disputed/s);
    expect(summary).not.toMatch(/It adds|It joins strings|no review of the whole branch/);
  });
});

test("a brief names every batch in it and the skipped tests, and the branch's has each batch's deviations", async () => {
  const counts = String.raw`printf '# tests 3\n# pass 2\n# fail 0\n# skipped 1\n'`;
  const dir = await startedRun({ 'elves.config.json': { gates: { test: counts } } });
  await ok(dir, ['batch', 'start', '--through', '2', '--file', '-'], { input: contract });
  await ok(dir, ['note', 'deviation', 'Rounds down']);
  await commit(dir, { 'notes.txt': 'Double and halve\n' });
  const { text, answer } = await brief(dir);
  expect(text).toMatch(/^# Review of Batch 1 \(Double\) with Batch 2 \(Halve\).*test: passed, with 1 test skipped/s);
  await ok(dir, [...RECORD, '--complete'], { input: answer() });
  expect(await brief(dir)).toMatchObject({ batch: null, text: expect.stringContaining('deviation: Rounds down') });
});

test('the author is told when the next review is the last', async () => {
  const dir = await startedRun({ 'elves.config.json': { gates: { test: 'true' } } });
  await openBatch(dir);
  await commit(dir, { 'notes.txt': 'Doubled\n' });
  const warned = [];
  for (let round = 1; round < 5; round++) {
    const { answer } = await brief(dir);
    const recorded = await ok(dir, RECORD, { input: answer({ docs_current: false }) });
    warned.push(recorded.next.instruction.includes('The next review is the last'));
  }
  expect(warned).toEqual([false, false, false, true]);
});
