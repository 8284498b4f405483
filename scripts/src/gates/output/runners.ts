// Reads test runners' output, a line at a time. One gate may run several runners, or one many times, so counts add up.
import type { Totals } from '../types';

export interface Tally {
  add(counts: Partial<Omit<Totals, 'total'>>): void;
  /** Names a failing test. The name must be the same on the next run, so it has no time or line number in it. */
  fail(name: string): void;
}

type Reader = (tally: Tally) => (line: string) => void;

const COUNT = /\b(\d{1,9}) ([a-z]+(?: fail)?)/g;
const OUTCOMES: Record<string, string[]> = {
  passed: ['passed', 'passing', 'xpassed'],
  failed: ['failed', 'failing', 'error', 'errors'],
  skipped: ['skipped', 'pending', 'todo', 'ignored', 'xfailed', 'expected fail'],
};

/** From a summary such as "2 failed, 1 skipped, 2 passed". */
function addCounts(tally: Tally, summary: string): void {
  for (const [, count, word = ''] of summary.matchAll(COUNT))
    for (const [outcome, words] of Object.entries(OUTCOMES))
      if (words.includes(word)) tally.add({ [outcome]: Number(count) });
}

const VITEST = {
  totals: /^ +Tests {2}\d.*\(\d+\)$/,
  failure: /^ FAIL {2}(.+?)(?: \[ .* \])?$/,
  stray: /^ +Errors {2}\d+ error/,
};
const vitest: Reader = (tally) => (line) => {
  const [, name] = VITEST.failure.exec(line) ?? [];
  // With colour, Jest's own heading looks the same, but names only a file.
  if (name && (name.includes(' > ') || line.endsWith(']'))) tally.fail(name.trim());
  if (VITEST.totals.test(line)) addCounts(tally, line);
  if (VITEST.stray.test(line)) tally.fail('Unhandled errors');
};

const JEST = {
  totals: /^Tests: +\d.* total$/,
  file: /^ ?(?:FAIL|PASS) +(.+?)(?: \(\d.*\))?$/,
  failure: /^ {2}● (?!Console$)(.+)/,
};
const jest: Reader = (tally) => {
  let file: string | undefined;
  return (line) => {
    file = JEST.file.exec(line)?.[1] ?? file;
    const [, name] = JEST.failure.exec(line) ?? [];
    if (name && file) tally.fail(`${file} › ${name}`);
    if (JEST.totals.test(line)) addCounts(tally, line);
  };
};

const NODE_COUNT = /^[#ℹ] (pass|fail|cancelled|skipped|skip|todo) +(\d+)$/;
const nodeTotals: Reader = (tally) => (line) => {
  const [, word, count] = NODE_COUNT.exec(line) ?? [];
  const outcome = word === 'pass' ? 'passed' : word === 'fail' || word === 'cancelled' ? 'failed' : 'skipped';
  if (word) tally.add({ [outcome]: Number(count) });
};

const TAP = {
  subtest: /^( *)# Subtest: (.*)/,
  failure: /^( *)not ok \d+ (?:- )?(?!.* # (?:TODO|SKIP))(.*?)(?: # time=.*)?$/,
};
const tap: Reader = (tally) => {
  const path: string[] = [];
  let failedDepth = -1;
  return (line) => {
    const [, margin, title = ''] = TAP.subtest.exec(line) ?? [];
    if (margin !== undefined) path.splice(margin.length / 4, path.length, title);
    if (margin === '') failedDepth = -1;
    const [, indent, name] = TAP.failure.exec(line) ?? [];
    if (indent === undefined || !name) return;
    const depth = indent.length / 4;
    // A suite fails after its tests, and only because of them.
    if (depth >= failedDepth) tally.fail([...path.slice(0, depth), name].join(' > '));
    failedDepth = depth;
  };
};

const SPEC = { place: /^test at (.+):\d+:\d+$/, failure: /^✖ (.+?)(?: \([\d.]+ms\))?$/ };
const nodeSpec: Reader = (tally) => {
  let file: string | undefined;
  return (line) => {
    const [, name] = SPEC.failure.exec(line) ?? [];
    if (name && file) tally.fail(`${file} > ${name}`);
    file = SPEC.place.exec(line)?.[1];
  };
};

const MOCHA = { count: /^ {2}\d+ (?:passing \(\S+\)|pending|failing)$/, failure: /^ {2}\d+\) (.+)/ };
const mocha: Reader = (tally) => {
  let isListing = false;
  let title: string[] = [];
  return (line) => {
    if (MOCHA.count.test(line)) {
      addCounts(tally, line);
      isListing = line.endsWith('failing');
    }
    const start = isListing ? MOCHA.failure.exec(line)?.[1] : undefined;
    if (start) title = [start];
    else if (title.length > 0) title = line ? [...title, line.trim()] : [];
    if (title.length > 0 && line.endsWith(':')) tally.fail(title.splice(0).join(' > ').slice(0, -1));
  };
};

const PYTEST = {
  totals: /^(?:=+ )?(?:\d+ [a-z ]{4,20}, ){0,9}\d+ [a-z ]{4,20} in [\d.]+(?:s| seconds)(?: \([\d:]+\))?(?: =+)?$/,
  failure: /^(?:FAILED|ERROR) (\S+\.\w+(?:::[^\s[]+(?:\[.*?\])?)?)(?: - |$)/,
};
const pytest: Reader = (tally) => (line) => {
  const [, name] = PYTEST.failure.exec(line) ?? [];
  if (name) tally.fail(name);
  if (PYTEST.totals.test(line)) addCounts(tally, line);
};

const UNITTEST = {
  ran: /^Ran (\d+) tests? in /,
  verdict: /^(?:OK|FAILED)(?: \(.*\))?$/,
  failure: /^(?:FAIL|ERROR): (\w+ \([\w.]+\))/,
};
const unittest: Reader = (tally) => {
  let ran: number | undefined;
  return (line) => {
    const [, name] = UNITTEST.failure.exec(line) ?? [];
    if (name) tally.fail(name);
    ran = Number(UNITTEST.ran.exec(line)?.[1]) || ran;
    if (!ran || !UNITTEST.verdict.test(line)) return;
    const sum = (pattern: RegExp): number => [...line.matchAll(pattern)].reduce((total, [, n]) => total + Number(n), 0);
    const skipped = sum(/(?:skipped|expected failures)=(\d+)/g);
    // Each failing subtest counts as a failure, though not as a test.
    const failed = Math.min(ran - skipped, sum(/(?<!expected )(?:failures|errors)=(\d+)/g));
    tally.add({ passed: ran - failed - skipped, failed, skipped });
    ran = undefined;
  };
};

const GO = { test: /^ *--- (PASS|FAIL|SKIP): (\S+) \([\d.]+s\)$/, failedPackage: /^FAIL\t(\S+)(?: (\[.*\])|\t)/ };
const go: Reader = (tally) => {
  let isVerbose = false;
  const failing: string[] = [];
  return (line) => {
    isVerbose ||= line.startsWith('=== RUN ');
    const [, verdict, name = ''] = GO.test.exec(line) ?? [];
    if (verdict && isVerbose)
      tally.add({ [verdict === 'PASS' ? 'passed' : verdict === 'FAIL' ? 'failed' : 'skipped']: 1 });
    if (verdict === 'FAIL') failing.push(name);
    const [, unit, reason = '[ended early]'] = GO.failedPackage.exec(line) ?? [];
    if (unit) for (const test of failing.length > 0 ? failing.splice(0) : [reason]) tally.fail(`${unit} ${test}`);
  };
};

const CARGO = {
  totals: /^test result: \w+\. |^ *Summary \[.*\] [\d/]+ tests? run: /,
  failure:
    /^---- (.+?)(?: \(line \d+\))? stdout ----$|^test (.+?)(?: \(line \d+\))?(?: - should panic)? \.\.\. FAILED$|^ +FAIL \[[^\]]*\] (?:\([^)]*\) )?(.+)/,
};
const cargo: Reader = (tally) => (line) => {
  const name = CARGO.failure.exec(line)?.slice(1).find(Boolean);
  if (name) tally.fail(name);
  if (CARGO.totals.test(line)) addCounts(tally, line);
};

export const READERS = [vitest, jest, nodeTotals, tap, nodeSpec, mocha, pytest, unittest, go, cargo];
