import fs from 'node:fs';
import path from 'node:path';
import { vi } from 'vitest';
import { env } from '../helpers/repo';

export const gate = (name, command, more = {}) => ({
  name,
  kind: 'test',
  command,
  source: 'test',
  origin: 'project',
  timeout_seconds: 120,
  ...more,
});

/** The runner inherits this process's variables, so they are replaced with the tests' own. */
export function useBareEnvironment() {
  for (const name of Object.keys(process.env)) if (name !== 'ELVES_TEST_SCRATCH') vi.stubEnv(name, undefined);
  for (const [name, value] of Object.entries(env)) vi.stubEnv(name, value);
}

/** Gates leave their marks beside the repository, where they are not content. */
const beside = (root, name) => path.join(root, '..', name);
export const marks = (root, name = 'runs') =>
  fs.existsSync(beside(root, name)) ? fs.readFileSync(beside(root, name), 'utf8').split('\n').filter(Boolean) : [];

export const COUNT = 'echo run >> ../runs';
export const HOLD = 'while [ ! -e ../go ]; do sleep 0.05; done';
export const release = (root) => fs.writeFileSync(beside(root, 'go'), '');
export const until = (condition) => vi.waitUntil(condition, { timeout: 120_000, interval: 25 });
