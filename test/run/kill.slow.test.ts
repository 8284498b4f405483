// Each command is killed at every point at which it changes something, and then given again.
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { doBatch, openBatch, planOf, proveWork, sample, session, startedRun } from '../helpers/night';
import { elves, folder, git, ok, read, repository, write } from '../helpers/repo';

// Loaded into the real process, it sends SIGKILL just before the Nth action that changes something.
const KILLER = `
const fs = require('node:fs'), cp = require('node:child_process');
let left = Number(process.env.KILL_AT);
delete process.env.NODE_OPTIONS;
const watch = (owner, name, counts) => {
  const real = owner[name];
  owner[name] = function (...args) {
    if (counts(...args) && left-- === 0) process.kill(process.pid, 'SIGKILL');
    return real.apply(this, args);
  };
};
const lasting = (file) => !/cache|\\.lock/.test(file);
const changesGit = (program, args) => program === 'git' && /^(commit|push|switch|restore|update-ref)$/.test(args[4]);
watch(fs, 'renameSync', (_from, to) => lasting(to));
watch(fs, 'rmSync', lasting);
watch(cp, 'spawn', changesGit);
watch(cp, 'spawnSync', changesGit);
require('node:module').syncBuiltinESMExports();
`;
const killer = `${write(folder(), { 'killer.cjs': KILLER })}/killer.cjs`;

/** Kills the command at each point in a copy of the repository, gives it again, and checks where that leaves things. */
async function killEverywhere(dir, args, check) {
  let point = 0;
  for (let killed = true; killed; point++) {
    const beside = folder();
    const copy = `${beside}/app`;
    fs.cpSync(path.dirname(dir), beside, { recursive: true, preserveTimestamps: true });
    git(copy, 'remote', 'set-url', 'origin', `${copy}/../origin.git`);
    const { code } = await elves(copy, args, { vars: { NODE_OPTIONS: `--require ${killer}`, KILL_AT: String(point) } });
    killed = code === null;
    await ok(copy, args);
    await check(copy);
  }
  expect(point).toBeGreaterThan(4);
}

const expectSaved = (dir) => {
  expect(git(dir, 'status', '--porcelain')).toBe('');
  expect(git(dir, 'ls-remote', 'origin', 'feat/night')).toContain(git(dir, 'rev-parse', 'HEAD'));
};
const subjects = (dir) =>
  git(dir, 'log', '--format=%s', 'main..')
    .split('\n')
    .map((line) => line.replace(/^.*?\] /, ''));

test('start', async () => {
  const dir = repository(sample, { remote: true });
  await ok(dir, ['gates', 'run']);
  await killEverywhere(dir, ['start', 'plan.md', '--local', '--branch', 'feat/night'], (copy) => {
    expectSaved(copy);
    expect(subjects(copy)).toEqual(['Set up the run']);
  });
});

test('batch start and commit', async () => {
  const dir = await startedRun({}, { remote: true });
  await killEverywhere(dir, ['batch', 'start'], (copy) => {
    expect(git(copy, 'tag')).toBe('elves/pre-batch-1');
    expect(session(copy).batches[0]).toMatchObject({ status: 'in_progress', attempts: 1 });
  });
  await ok(dir, ['batch', 'start']);
  await killEverywhere(write(dir, { 'src/a.js': '' }), ['commit', 'Add a'], (copy) => {
    expectSaved(copy);
    expect(subjects(copy)).toEqual(['Add a', 'Set up the run']);
  });
});

test('batch complete', async () => {
  const dir = await startedRun({}, { remote: true });
  await openBatch(dir);
  await proveWork(dir, { 'src/a.js': '' });
  await killEverywhere(dir, ['batch', 'complete'], (copy) => {
    expectSaved(copy);
    expect(session(copy).batches.map(({ status }) => status)).toEqual(['complete', 'pending']);
    expect(read(copy, 'plan.md').match(/\[.\]/g)).toEqual(['[x]', '[ ]']);
  });
});

test('batch block', async () => {
  const dir = await startedRun({}, { remote: true });
  await openBatch(dir);
  await ok(write(dir, { 'src/a.js': 'committed' }), ['commit', 'Add a']);
  await killEverywhere(write(dir, { 'src/b.js': 'precious' }), ['batch', 'block', '--why', 'Stuck'], (copy) => {
    expectSaved(copy);
    const [first, second] = session(copy).batches;
    expect([first.status, second.status]).toEqual(['blocked', 'pending']);
    expect(git(copy, 'show', `${first.kept_refs[0]}:src/b.js`)).toBe('precious');
    expect(git(copy, 'ls-files', 'src')).toBe('src/sum.js');
  });
});

test('finish', async () => {
  const dir = await startedRun({ 'plan.md': planOf('Only') }, { remote: true });
  await doBatch(dir);
  const { session_id: id } = session(dir);
  await killEverywhere(dir, ['finish'], (copy) => {
    expectSaved(copy);
    expect(git(copy, 'diff', '--name-only', 'main').split('\n')).toEqual(['plan.md', 'src/batch-1.js']);
    expect(JSON.parse(read(copy, `.elves/runs/${id}/session.json`))).toMatchObject({
      state: 'finished',
      outcome: { ready: true },
    });
    expect(read(copy, `.elves/runs/${id}/execution-log.md`)).toContain('Batch 1: Only');
  });
});
