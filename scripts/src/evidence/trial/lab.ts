// Runs commands on variants of the change, in the copy and within the budget.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { readOutput } from '../../gates/output/read';
import { SECOND } from '../../system/clock';
import { runShell } from '../../system/shell';
import { oneLine, shorten } from '../../system/strings';
import type { Copy } from '../copy/copy';
import { redirect } from '../copy/untracked';
import type { Variant } from '../types';
import { countComplaints, type Run } from './verdict';

const LOG_END_BYTES = 2 ** 19;

export class OutOfTime extends Error {}

/** Runs, each under the content and the command that it was of. */
export type Results = [key: string, run: Run][];

export interface LabSetup {
  original: string;
  copy: Copy;
  env: NodeJS.ProcessEnv;
  builds: string[];
  /** Runs that need not be made again. */
  earlier: Results;
  /** The folder for each run's output. */
  logs: string;
  onStart(pid: number, runs: number, endsAt: number): void;
}

function readEnds(log: string): string {
  const file = fs.openSync(log, 'r');
  const { size } = fs.fstatSync(file);
  const ends = [0, ...(size > LOG_END_BYTES ? [Math.max(LOG_END_BYTES, size - LOG_END_BYTES)] : [])].map((start) => {
    const bytes = Buffer.alloc(Math.min(size, LOG_END_BYTES));
    return bytes.toString('utf8', 0, fs.readSync(file, bytes, 0, bytes.length, start));
  });
  fs.closeSync(file);
  return stripVTControlCharacters(ends.join('\n')).replace(/^(.{500}).+/gm, '$1');
}

/** A fault can loop for ever. This ends it even if its runner is killed first. */
const processorLimit = (seconds: number): string =>
  process.platform === 'win32' ? '' : `ulimit -t ${Math.ceil(seconds * os.availableParallelism()) + 1} 2>/dev/null; `;

export class Lab {
  /** How many test commands have been started. */
  runs = 0;
  /** When the budget ends, on the clock of `Date.now()`. */
  endsAt = Number.POSITIVE_INFINITY;
  /** Whether each variant is built before its tests run. */
  isBuilding = false;
  private readonly known = new Map<string, Run>();
  private built?: string;
  private started = 0;

  constructor(readonly setup: LabSetup) {}

  /** The same command on the same content runs once. */
  async run(command: string, variant: Variant, limitSeconds: number): Promise<Run> {
    const { copy } = this.setup;
    const tree = copy.writeTree(variant);
    const key = this.keyOf(tree, command);
    const known = this.find(key);
    if (known) return known;
    if (Date.now() >= this.endsAt) throw new OutOfTime();
    // A build may write tracked files, which checking out again would undo.
    const isReady = this.isBuilding && this.built === tree;
    if (!isReady) {
      copy.checkOut(tree);
      copy.removeOutput(this.isBuilding ? [...variant].flatMap(([file, text]) => (text === null ? file : [])) : []);
    }
    const broken = this.isBuilding && !isReady ? await this.build(tree) : undefined;
    if (!broken) this.runs++;
    if (!this.isBuilding) this.built = undefined;
    const run = broken ?? (await this.execute(command, limitSeconds));
    this.known.set(key, run);
    return run;
  }

  /** How a command went, if it has been run. */
  recall(command: string, variant: Variant): Run | undefined {
    return this.find(this.keyOf(this.setup.copy.writeTree(variant), command));
  }

  results(): Results {
    return [...this.setup.earlier, ...this.known];
  }

  forget(): void {
    this.known.clear();
  }

  private keyOf(tree: string, command: string): string {
    return JSON.stringify([tree, command, this.isBuilding]);
  }

  private find(key: string): Run | undefined {
    return this.known.get(key) ?? this.setup.earlier.find(([each]) => each === key)?.[1];
  }

  /** Returns the build's run if it failed. */
  private async build(tree: string): Promise<Run | undefined> {
    this.built = undefined;
    for (const command of this.setup.builds) {
      const run = await this.execute(command, Number.POSITIVE_INFINITY);
      if (run.code !== 0) return { ...run, totals: undefined, failures: [], compileErrors: Number.MAX_SAFE_INTEGER };
    }
    this.built = tree;
    return undefined;
  }

  private async execute(source: string, limitSeconds: number): Promise<Run> {
    const { original, copy, env, logs, onStart } = this.setup;
    const command = redirect(source, { original, copy: copy.root });
    const since = Date.now();
    const timeoutMs = Math.max(1, Math.min(limitSeconds * SECOND, this.endsAt - since));
    const log = path.join(logs, `${++this.started}.log`);
    fs.mkdirSync(logs, { recursive: true });
    const { code, timedOut } = await runShell(processorLimit(timeoutMs / SECOND) + command, {
      cwd: copy.root,
      env,
      timeoutMs,
      log,
      onStart: (pid) => onStart(pid, this.runs, this.endsAt),
    });
    if (timedOut && timeoutMs < limitSeconds * SECOND) throw new OutOfTime();
    const seconds = (Date.now() - since) / SECOND;
    const read = await readOutput({ root: copy.root, log, gate: { kind: 'test', command }, since, failed: code !== 0 });
    const complaints = countComplaints(readEnds(log));
    if (fs.statSync(log).size > 2 * LOG_END_BYTES) fs.truncateSync(log, 2 * LOG_END_BYTES);
    const excerpt = read.excerpt && shorten(oneLine(read.excerpt.replaceAll(`${copy.root}/`, '')), 200);
    return { code, timedOut, seconds, totals: read.totals, failures: read.failures ?? [], excerpt, ...complaints };
  }
}
