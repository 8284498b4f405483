import { spawn } from 'node:child_process';
import { expect } from 'vitest';
import { env, folder, read, write } from '../helpers/repo';
import { builtCopy } from '../install/copy';

/** What a user runs: a built copy, with no source to check for changes. */
export const { bin, dir: skill } = builtCopy();

const probe = write(folder(), {
  'peak.cjs':
    "process.on('exit', () => require('fs').writeFileSync(`${__dirname}/peak`, String(process.resourceUsage().maxRSS)));",
});

export const node = (cwd, args, more = {}) => ({ program: process.execPath, cwd, args, ...more });
export const tool = (cwd, args, more?) => node(cwd, [bin, ...args], more);

async function time({ program, args, cwd, input = '', vars = {}, code = 0, before = () => {} }) {
  before();
  const start = performance.now();
  const child = spawn(program, args, { cwd, env: { ...env, ...vars }, stdio: ['pipe', 'ignore', 'ignore'] });
  child.stdin.on('error', () => {}).end(input);
  const status = await new Promise((resolve) => child.on('close', resolve));
  expect([args, status]).toEqual([args, code]);
  return performance.now() - start;
}

/** The median milliseconds of each call, after one to warm up. They take turns, so that all meet the same machine. */
export async function medians(calls, rounds = 21) {
  const times = Object.fromEntries(Object.keys(calls).map((name) => [name, []]));
  for (let round = 0; round <= rounds; round++) {
    for (const [name, call] of Object.entries(calls)) times[name].push(await time(call));
  }
  const median = (all) => all.slice(1).sort((a, b) => a - b)[Math.floor(rounds / 2)];
  return Object.fromEntries(Object.entries(times).map(([name, all]) => [name, median(all)]));
}

export async function peakMegabytes(call) {
  await time({ ...call, args: ['--require', `${probe}/peak.cjs`, ...call.args] });
  return Number(read(probe, 'peak')) / 1024;
}

/** Prints a figure, and fails the benchmark at its end if it is past its limit. */
export function figure(what, value, limit = Number.POSITIVE_INFINITY) {
  const shown = value >= 100 || Number.isInteger(value) ? Math.round(value) : value.toFixed(2);
  console.log(`${what.padEnd(66)} ${String(shown).padStart(6)}${Number.isFinite(limit) ? `  (at most ${limit})` : ''}`);
  expect.soft(value, what).toBeLessThanOrEqual(limit);
}
