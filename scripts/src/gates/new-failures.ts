// The failures that are new, picked out from among the old ones, with what the log says of the first few.
import fs from 'node:fs';
import { stripVTControlCharacters } from 'node:util';
import { redact } from '../system/redact';
import { printable, shorten } from '../system/strings';
import { readProblems } from './logs';
import type { GateResult } from './types';

const MOST_LISTED = 12;
const MOST_EXPLAINED = 2;
const LINES_SHOWN = 14;
const FRAME_OF_OTHERS = /^\s*(?:at|❯) .*(?:node_modules|node:)|\(node:[\w/]+:\d+:\d+\)$|^\s*$/;
const SAYS_WHY = /error|assert|expect|want|panick|exception/i;

/** A runner names a test in several places. Its account of the failure is the one that says most of why. */
function accountOf(test: string, log: string[]): string[] {
  const title =
    test
      .split(/ [>›] |::/)
      .at(-1)
      ?.replace(/^\S+\/\S+ (?=Test)/, '') ?? test;
  const mentions = log.flatMap((line, i) =>
    line.includes(title) && !/^\w\S* \S+::| \.\.\. FAILED$/.test(line) ? i : [],
  );
  const accounts = mentions.slice(0, 20).map((i) => log.slice(i, i + LINES_SHOWN));
  const weight = (lines: string[]): number => lines.slice(1, 8).filter((line) => SAYS_WHY.test(line)).length;
  return accounts.toSorted((a, b) => weight(b) - weight(a))[0] ?? [];
}

/** `added` are places among the result's marks. Undefined where the list of its failures is gone. */
export function describeNewFailures({ log, failures = [] }: GateResult, added: number[]): string | undefined {
  const problems = readProblems(log);
  const listed = added.slice(0, MOST_LISTED).flatMap((i) => problems[i] ?? []);
  if (!log || listed.length === 0) return undefined;
  const tests = listed.filter((problem) => failures.includes(problem)).slice(0, MOST_EXPLAINED);
  const text = tests.length > 0 && fs.existsSync(log) ? redact(fs.readFileSync(log, 'utf8')) : '';
  const lines = printable(stripVTControlCharacters(text))
    .split('\n')
    .filter((line) => !FRAME_OF_OTHERS.test(line));
  return [
    ...listed.map((problem) => `new: ${problem}`),
    ...(added.length > listed.length ? [`and ${added.length - listed.length} more`] : []),
    ...tests.flatMap((test) => ['…', ...accountOf(test, lines).map((line) => shorten(line, 200))]),
  ].join('\n');
}
