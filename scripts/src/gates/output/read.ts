// Reads a gate's log once, in flat memory, for the runner's totals, the failing tests and an excerpt.
import fs from 'node:fs';
import path from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { redact } from '../../system/redact';
import { shorten } from '../../system/strings';
import type { Gate, GateResult, Totals } from '../types';
import { excerptCollector } from './excerpt';
import { fingerprintCollector, MOST_MARKS } from './fingerprint';
import { readJunit, readReports } from './junit';
import { oneLineRunners } from './one-line-runners';
import { READERS, type Tally } from './runners';

const CHUNK = 2 ** 18;
/** A log is read line by line for this much at each end, and as much again between, where it hints at a failure. */
const CLOSELY_READ = 8 * 2 ** 20;
const MAY_HAVE_FAILED = /FAIL|not ok|rror|panic|[✖●]/;
const LONGEST_LINE = 4000;
const MOST_FAILURES = 2000;
const MOST_REPORTS = 50;
/** File times come from a coarser clock than ours. */
const CLOCK_SLACK_MS = 20;

/** What Turborepo, pnpm, Bun and concurrently put before each line of a package's output. */
const PACKAGE_PREFIX = /^(?:[\w@/.-]+[: ](?:test|lint|type-?check|check|build)[\w:-]*:|\[\d+\])(?: |$)/;
const CONTROL = /[^\P{Cc}\t]/gu;
const REPORT_NAME = /(?<![^\s='"])[^\s='"]+\.xml\b/g;
const GRADLE_SUCCESS = /^BUILD SUCCESSFUL in /;

function goEvent(line: string): string {
  try {
    return String(JSON.parse(line).Output ?? '');
  } catch {
    return line;
  }
}

/** A line as a terminal would leave it. */
function clean(raw: string): string {
  const line = (raw.startsWith('{"Time":') ? goEvent(raw) : raw.slice(0, LONGEST_LINE)).trimEnd();
  const shown = line.slice(line.lastIndexOf('\r') + 1);
  return (shown.includes('\x1b') ? stripVTControlCharacters(shown) : shown)
    .replace(CONTROL, '')
    .replace(PACKAGE_PREFIX, '')
    .trimEnd();
}

async function eachLine(log: string, read: (line: string) => void): Promise<void> {
  const size = fs.statSync(log, { throwIfNoEntry: false })?.size;
  if (!size) return;
  let rest = '';
  let chunks = 0;
  let spare = CLOSELY_READ;
  // `end` keeps a process that escaped its group, and still writes, from holding us here.
  for await (const chunk of fs.createReadStream(log, { encoding: 'utf8', highWaterMark: CHUNK, end: size - 1 })) {
    const at = chunks++ * CHUNK;
    const isMiddle = at > CLOSELY_READ && at < size - CLOSELY_READ;
    const isSkipped = isMiddle && (spare <= 0 || !MAY_HAVE_FAILED.test(chunk));
    if (isMiddle && !isSkipped) spare -= CHUNK;
    const lines = isSkipped ? [] : (rest + chunk).split('\n');
    rest = lines.pop()?.slice(0, LONGEST_LINE) ?? '';
    for (const line of lines) read(clean(line));
  }
  read(clean(rest));
}

function newTally(root: string): Tally & { totals?: Totals; failures: Set<string> } {
  return {
    failures: new Set(),
    add({ passed = 0, failed = 0, skipped = 0 }) {
      this.totals ??= { total: 0, passed: 0, failed: 0, skipped: 0 };
      this.totals.total += passed + failed + skipped;
      this.totals.passed += passed;
      this.totals.failed += failed;
      this.totals.skipped += skipped;
    },
    fail(name) {
      // The same test has the same name in another worktree.
      if (this.failures.size < MOST_MARKS) this.failures.add(shorten(redact(name.replaceAll(`${root}/`, '')), 300));
    },
  };
}

export interface FinishedRun {
  root: string;
  log: string;
  gate: Pick<Gate, 'kind' | 'command' | 'folder'>;
  /** When it began, in milliseconds since the epoch. */
  since: number;
  failed: boolean;
  code?: number;
}

export type Output = Pick<GateResult, 'excerpt' | 'totals' | 'failures' | 'fingerprint'> & { problems?: string[] };

export async function readOutput(run: FinishedRun): Promise<Output> {
  const { root, log, gate, failed } = run;
  const tally = newTally(root);
  const readers = [...READERS, oneLineRunners].map((reader) => reader(tally));
  const excerpt = excerptCollector();
  // Only a caller that gives the exit code has a use for the marks.
  const marks = failed && run.code !== undefined ? fingerprintCollector(root, gate) : undefined;
  const reports = [...(gate.command.match(REPORT_NAME) ?? [])];
  let since = run.since - CLOCK_SLACK_MS;
  let printsXml = false;
  const read = (line: string): void => {
    for (const reader of readers) reader(line);
    if (failed) excerpt.add(line);
    marks?.add(line);
    if (line.includes('.xml') && reports.length < MOST_REPORTS) reports.push(...(line.match(REPORT_NAME) ?? []));
    // Gradle does not write again the reports of tests that are up to date.
    if (GRADLE_SUCCESS.test(line)) since = 0;
    printsXml ||= line.startsWith('<testsuite');
  };
  await eachLine(log, read);
  if (!tally.totals && printsXml && fs.statSync(log).size < CLOSELY_READ)
    readJunit(fs.readFileSync(log, 'utf8'), tally);
  if (!tally.totals && ['test', 'e2e'].includes(gate.kind))
    readReports(path.join(root, gate.folder ?? '.'), reports, since, tally);
  return {
    totals: tally.totals,
    failures: failed && tally.failures.size > 0 ? [...tally.failures].slice(0, MOST_FAILURES) : undefined,
    ...marks?.finish({ tests: [...tally.failures], totals: tally.totals, code: run.code ?? 1 }),
    excerpt: (failed && excerpt.finish()) || undefined,
  };
}
