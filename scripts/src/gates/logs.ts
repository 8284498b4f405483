// The output that is kept of a gate's run, and the list of its failures beside it.
import fs from 'node:fs';
import path from 'node:path';
import { readState } from '../system/layout';
import { writableGatesPath } from './job';
import { saveJson } from './local';

/** A gate that writes more is stopped, before it fills the disk. */
export const LARGEST_OUTPUT = 2 ** 30;
/** Of a longer log, each end is kept. */
const LARGEST_LOG = 2 * 2 ** 20;

const problemsFile = (log: string): string => log.replace(/\.log$/, '.json');

function readCapped(file: string): Buffer {
  const { size } = fs.statSync(file);
  if (size <= LARGEST_LOG) return fs.readFileSync(file);
  const note = Buffer.from(`\n[Elves left out the middle of this log, which had ${size} bytes]\n`);
  const half = Math.floor((LARGEST_LOG - note.length) / 2);
  const [head, tail] = [Buffer.alloc(half), Buffer.alloc(half)];
  const handle = fs.openSync(file, 'r');
  fs.readSync(handle, head, 0, half, 0);
  fs.readSync(handle, tail, 0, half, size - half);
  fs.closeSync(handle);
  return Buffer.concat([head, note, tail]);
}

/** Moves a gate's output to where people look for it, and returns that path. */
export function keepLog(root: string, output: string, problems: string[]): string {
  const log = writableGatesPath(root, 'logs', path.basename(output));
  fs.writeFileSync(log, fs.existsSync(output) ? readCapped(output) : '', { mode: 0o600 });
  fs.rmSync(output, { force: true });
  if (problems.length > 0) saveJson(problemsFile(log), problems);
  return log;
}

export const readProblems = (log: string | undefined): string[] =>
  (log && readState<string[]>(problemsFile(log))) || [];

export function dropLog(log: string): void {
  for (const file of [log, problemsFile(log)]) fs.rmSync(file, { force: true });
}
