// Gate results in words.
import { formatDuration, SECOND } from '../system/clock';
import { redact, redactAll } from '../system/redact';
import { count, listSome, oneLine, shorten } from '../system/strings';
import { ignorePattern, isWorthKeeping } from './tool-output';
import type { GateResult } from './types';

/** The room that the excerpts of all failures share. */
const EXCERPT_ROOM = 5000;
const MOST_LINES = 30;
const MOST_DETAILED = 6;
const MARKS = { passed: '✓', failed: '✗', changed: '✗', running: '…', unrun: '·' };

/** What a run knows of a failure, beyond the result. */
export interface Remark {
  /** In place of the gate's own line. */
  line?: string;
  /** In place of the excerpt. */
  excerpt?: string;
  /** Its details are left out. */
  isBrief?: boolean;
}

/** Results for `--json`. */
export const shownData = (results: GateResult[]): GateResult[] =>
  redactAll(results.map(({ fingerprint: _, ...result }) => result));

const nameOf = (result: GateResult): string => shorten(oneLine(result.name), 60);
const listOf = (items: string[]): string =>
  listSome(
    items.map((item) => shorten(oneLine(item), 100)),
    5,
  );

function stateOf(result: GateResult): string {
  const took = formatDuration((result.seconds ?? 0) * SECOND);
  switch (result.status) {
    case 'passed':
      if (result.within) return `passed as part of ${result.within}`;
      return result.reused ? 'passed' : `passed in ${took}`;
    case 'failed':
      if (result.cannot_run) return 'cannot run: a program that it needs is missing';
      return result.timed_out ? `timed out after ${took}` : `failed in ${took} with exit code ${result.exit_code ?? 1}`;
    case 'changed':
      return 'earned no receipt';
    case 'running':
      return result.at
        ? `has been running for ${formatDuration(Date.now() - Date.parse(result.at))}`
        : 'waits its turn';
    case 'unrun':
      if (result.held_back) return 'waits for the local gates to pass';
      return result.passed_on ? 'passed before the files changed' : 'has not run';
  }
}

function lineOf(result: GateResult, { line }: Remark): string {
  if (line) return `${line}${result.reused ? ' (reused)' : ''}`;
  const { totals, flaky, repeats = 0 } = result;
  const notes = [
    totals && count(totals.total, 'test'),
    totals?.failed && `${totals.failed} failed`,
    totals?.skipped && `${totals.skipped} skipped`,
    result.reused && 'reused',
    flaky && 'flaky: it has both failed and passed on these files',
    repeats > 1 && `the same failure ${repeats} times running`,
  ].filter(Boolean);
  return `${MARKS[result.status]} ${nameOf(result)} ${stateOf(result)}${notes.length > 0 ? ` (${notes.join(', ')})` : ''}`;
}

function describeChanges({ changed_files = [], untracked_files = [], made_files = [] }: GateResult): string[] {
  if (changed_files.length === 0) return [];
  const patterns = [...new Set(untracked_files.filter((file) => !isWorthKeeping(file)).map(ignorePattern))];
  return [
    `These files changed while it ran: ${listOf(changed_files)}`,
    patterns.length > 0 && `→ If the gate wrote them, add to .gitignore: ${listOf(patterns)}`,
    made_files.length > 0 && `Until then, these are kept out of the work and its commits: ${listOf(made_files)}`,
    changed_files.length > untracked_files.length &&
      '→ If it rewrites them on every run, make it check only, or untrack (git rm --cached) and ignore them.',
    '→ Then, editing nothing meanwhile: elves gates run',
  ].filter((line) => line !== false);
}

/** Keeps both ends: the first error and the runner's summary. */
function fit(excerpt: string, room: number): string {
  if (excerpt.length <= room) return excerpt;
  const tail = excerpt.slice(-Math.floor(room / 3));
  return `${shorten(excerpt, room - tail.length - 1)}\n${tail.slice(tail.indexOf('\n') + 1)}`;
}

function detailsOf(result: GateResult, { excerpt = result.excerpt }: Remark, room: number): string[] {
  return [
    `$ ${shorten(oneLine(redact(result.command)), 200)}`,
    ...(excerpt ? fit(excerpt, room).split('\n') : []),
    ...(result.timed_out ? ['→ If it is slow and not stuck, raise its timeout_seconds.'] : []),
    ...describeChanges(result),
    ...(result.reused
      ? ['→ No file has changed since, so it was not run again. If the cause was elsewhere: elves gates run --fresh']
      : []),
    ...(result.log ? [`Log: ${result.log}`] : []),
  ];
}

/** A line for each gate, and the details of what went wrong. */
export function describeResults(results: GateResult[], remarkOn: (result: GateResult) => Remark = () => ({})): string {
  const remarks = new Map(results.map((result) => [result, remarkOn(result)]));
  const wrong = results.filter(({ status }) => status === 'failed' || status === 'changed');
  const detailed = wrong
    .filter((result) => !remarks.get(result)?.isBrief)
    .filter(({ log }, i, all) => !log || all.findIndex((other) => other.log === log) === i)
    .slice(0, MOST_DETAILED);
  const byConcern = new Set([...wrong, ...results.filter(({ status }) => status !== 'passed'), ...results]);
  const shown = new Set([...byConcern].slice(0, MOST_LINES));
  const room = Math.floor(EXCERPT_ROOM / Math.max(1, detailed.length));
  const lines = results
    .filter((result) => shown.has(result))
    .flatMap((result) => [
      lineOf(result, remarks.get(result) ?? {}),
      ...(detailed.includes(result)
        ? detailsOf(result, remarks.get(result) ?? {}, room).map((line) => `  ${line}`.trimEnd())
        : []),
    ]);
  if (results.length > shown.size) lines.push(`and ${count(results.length - shown.size, 'more gate')}`);
  return redact(lines.join('\n'));
}

/** An `onProgress` for a terminal: one line that is rewritten in place, and wiped when nothing is left to run. */
export function progressPrinter(
  stream: { write(text: string): unknown; columns?: number } = process.stderr,
): (results: GateResult[]) => void {
  let shown = '';
  return (results) => {
    const left = results.filter(({ status }) => status === 'running');
    const active = left.filter(({ at }) => at).map((result) => `${nameOf(result)} ${stateOf(result)}`);
    const failed = results.filter(({ status }) => status === 'failed').map((result) => `✗ ${nameOf(result)}`);
    const text = `[${results.length - left.length}/${results.length}] ${[...active, ...failed].join(', ')}`;
    const line = left.length > 0 ? shorten(text, (stream.columns || 80) - 1) : '';
    if (line !== shown) stream.write(`\r\x1b[K${line}`);
    shown = line;
  };
}

/** What a list of gates leaves unproven, if it has no tests. */
export function describeLack(gates: Pick<GateResult, 'kind'>[]): { message: string; fix: string } | undefined {
  if (gates.some(({ kind }) => kind === 'test' || kind === 'e2e')) return undefined;
  const message =
    gates.length > 0
      ? 'There is no test gate, so nothing checks what the code does'
      : 'No gate was found, so the work will be unproven';
  return { message, fix: 'Name one for elves.config.json: elves config set gates.test "COMMAND" --project' };
}
