import fs from 'node:fs';
import { expect, test } from 'vitest';
import { cleanReview, contract, session, startedRun } from '../helpers/night';
import { elves, git, ok, read, write } from '../helpers/repo';
import { approve, begin, FEATURES, tested } from '../helpers/short-way';

const say = async (dir, args, options?) => (await elves(dir, args, options)).text;
const commits = (dir) => Number(git(dir, 'rev-list', '--count', 'main..'));

test('a batch takes three calls, each named by the last, and guidance is given once for each agent', async () => {
  const dir = await startedRun(tested('Double', 'Halve', 'Square'));
  const batch = async (files) => {
    const started = await say(dir, ['batch', 'start', '--file', '-'], { input: contract });
    write(dir, files);
    const submitted = await say(dir, ['batch', 'submit', 'Add it']);
    const { criteria } = session(dir).batches.find(({ status }) => status === 'in_progress').contract;
    write(dir, { '.elves/drafts/review.json': cleanReview(criteria) });
    const [, ...record] = /Next: (elves review record .*?) +#/.exec(submitted)[1].split(' ');
    return [started, submitted, await say(dir, record)];
  };
  const first = await batch(FEATURES.double);
  expect(first[0]).toMatch(/Write tests that fail.*Next: elves batch submit "SUMMARY"\n$/s);
  expect(first[2]).toMatch(/Task: Add halve.*Next: elves batch start --file -\n$/s);
  const second = await batch(FEATURES.halve);
  expect(second.join('')).not.toContain('Write tests that fail');
  expect(second.join('').length).toBeLessThan(1500);
  expect(commits(dir)).toBe(2);
  expect(session(dir).batches.map(({ status }) => status)).toEqual(['complete', 'complete', 'pending']);

  expect(await say(dir, ['note', 'decision', 'Kept it simple'])).toBe('Noted. Next: elves batch start --file -\n');
  expect(await say(dir, ['next'])).toContain('Edit nothing yet');
  await ok(dir, ['resume']);
  const again = ['batch', 'start', '--file', '-'];
  expect(await say(dir, again, { input: contract })).toContain('Write tests that fail');
  expect(await say(dir, again, { input: contract })).not.toContain('Write tests that fail');
  expect(await say(dir, again, { input: contract, vars: { CODEX_SESSION_ID: 'another' } })).toContain(
    'Write tests that',
  );
});

test('submit commits nothing that is red, weakened or empty, and says what must change first', async () => {
  const dir = await startedRun(tested('Double'));
  const missing = async () =>
    (await elves(dir, ['batch', 'submit', 'Add it', '--json'])).json.missing.map(({ id }) => id);
  expect((await elves(dir, ['batch', 'start', '--file', '-'], { input: { criteria: [] } })).code).toBe(2);
  expect(session(dir).batches[0].status).toBe('pending');
  await ok(dir, ['batch', 'start']);
  expect(await missing()).toEqual(['contract']);
  await begin(dir);
  expect(await missing()).toEqual(['change']);
  write(dir, { ...FEATURES.double, 'src/double.js': 'exports.double = (n) => n;\n' });
  expect(await elves(dir, ['batch', 'submit', 'Add it'])).toMatchObject({
    code: 1,
    out: expect.stringMatching(/Next: fix what failed, then: elves batch submit "SUMMARY"\n$/),
  });
  write(dir, { ...FEATURES.double, 'test/same.test.js': null });
  expect(await missing()).toContain('integrity');
  expect(commits(dir)).toBe(0);
});

test('what a commit hook reformats is proved again before the review', async () => {
  const dir = await startedRun();
  write(dir, { '.git/hooks/pre-commit': '#!/bin/sh\necho "// formatted" >> src/new.js && git add src/new.js\n' });
  fs.chmodSync(`${dir}/.git/hooks/pre-commit`, 0o755);
  await begin(dir);
  write(dir, { 'src/new.js': 'export const n = 1;\n' });
  await approve(dir, await ok(dir, ['batch', 'submit', 'Add it']));
  expect(read(dir, 'src/new.js')).toContain('formatted');
  expect(session(dir).batches[0].status).toBe('complete');
});

test('whoever takes a batch up is told how far it got: half written, or waiting for its review', async () => {
  const dir = await startedRun(tested('Double'));
  await begin(dir);
  write(dir, FEATURES.double);
  expect(await say(dir, ['resume'])).toContain('has not been submitted, so it may be unfinished');
  const { brief_file: brief } = await ok(dir, ['batch', 'submit', 'Add it']);
  const record = 'Next: elves review record --file .elves/drafts/review.json --complete\n';
  expect(await say(dir, ['note', 'decision', 'Kept it simple'])).toBe(`Noted. ${record}`);
  expect(fs.readFileSync(brief, 'utf8')).toContain('decision: Kept it simple');
  expect(await say(dir, ['next'])).toContain(`waits for its answer: ${brief}`);
  expect(await ok(dir, ['next'])).toMatchObject({ step: 'review', command: 'elves review brief' });
  write(dir, { 'README.md': '# Doubles\n' });
  expect(await say(dir, ['next'])).not.toContain('review record');
});
