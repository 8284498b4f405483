import fs from 'node:fs';
import path from 'node:path';
import { expect } from 'vitest';
import { elves, folder, git, ok, write } from './repo';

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
const changesGit = (program, args) => program === 'git' && /^(commit|merge|push|switch|restore|update-ref)$/.test(args[4]);
watch(fs, 'renameSync', (_from, to) => lasting(to));
watch(fs, 'rmSync', lasting);
watch(cp, 'spawn', changesGit);
watch(cp, 'spawnSync', changesGit);
require('node:module').syncBuiltinESMExports();
`;
const killer = `${write(folder(), { 'killer.cjs': KILLER })}/killer.cjs`;

/** Kills the command at each point in a copy of the repository, gives it again, and checks where that leaves things. */
export async function killEverywhere(dir, args, check) {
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
