// Adds a run to a command's receipts, and works out what only the earlier runs can tell.
import fs from 'node:fs';
import { shortId } from '../system/hash';
import { saveState } from './job';
import { type Attempt, attemptsOf, type Outcome, receiptsFile } from './receipts';
import type { Gate } from './types';

const KEPT_ATTEMPTS = 40;
const KEPT_LOGS = 5;
/** The shell's codes for a program that is missing or cannot run: fixing the machine is not a flake. */
const NOT_INSTALLED = [126, 127];
/** Durations, times, line numbers, addresses and temporary names, which differ between two runs of one failure. */
const INCIDENTAL = /\/(?:tmp|var\/folders)\/\S+|\b[\da-f]{7,}\b|\d[\d.]*(?: ?(?:ms|s)\b)?/g;

function signatureOf({ status, failures, timed_out, excerpt = '' }: Outcome): string | undefined {
  if (status !== 'failed') return undefined;
  if (timed_out) return 'timed out';
  return shortId(...(failures ?? excerpt.replace(INCIDENTAL, '').split('\n')).toSorted());
}

function isFlaky(runs: Attempt[], content: string): boolean {
  const outcomes = runs.filter((run) => run.before === content && run.after === content).map((run) => run.outcome);
  const failed = outcomes.some((run) => run.status === 'failed' && !NOT_INSTALLED.includes(run.exit_code ?? 1));
  return outcomes.some((run) => run.flaky) || (failed && outcomes.some((run) => run.status === 'passed'));
}

export function recordAttempt(root: string, gate: Gate, attempt: Attempt): void {
  const earlier = attemptsOf(root, gate);
  const signature = signatureOf(attempt.outcome);
  const outcome = { ...attempt.outcome };
  if (signature) outcome.repeats = 1 + (earlier[0]?.signature === signature ? (earlier[0].outcome.repeats ?? 0) : 0);
  if (outcome.status !== 'changed' && isFlaky([attempt, ...earlier], attempt.after)) outcome.flaky = true;
  for (const { outcome: old } of earlier.slice(KEPT_LOGS - 1)) {
    if (old.log) fs.rmSync(old.log, { force: true });
    delete old.log;
  }
  saveState(root, receiptsFile(gate), [{ ...attempt, signature, outcome }, ...earlier].slice(0, KEPT_ATTEMPTS));
}
