// What one run of the tests says, set beside the same command's run on the untouched copy.
import type { Totals } from '../../gates/types';
import type { Suite } from '../types';

export interface Run {
  code: number;
  timedOut: boolean;
  seconds: number;
  totals?: Totals;
  failures: string[];
  /** Lines of its output in which a compiler, or a linter or coverage floor, objects. */
  compileErrors: number;
  objections: number;
  /** The runner gave up, so the tests after that point never ran. */
  hasGivenUp: boolean;
  excerpt?: string;
}

/** `linted`: a linter stopped the command. `unclear`: it ended before its runner had counted a test. */
export type Verdict = 'passed' | 'failed' | 'uncompiled' | 'linted' | 'unclear';

const COMPILE_ERROR =
  /\berror (?:TS|CS)\d+|\bTS\d{4,5}: |\[(?:build|setup) failed\]|^error\[E\d+\]|^error: could not compile|COMPILATION ERROR|Compilation failed|\.(?:java|kt|swift|c|cc|cpp|h):\d+(?::\d+)?: error:|^\S+\.go:\d+:\d+: |Transform failed with/gm;
const OBJECTION =
  /\d+ problems? \(\d+ errors?|Code style issues|would (?:be )?reformat|^Found \d+ errors?|^\S+\.py:\d+:\d+: [A-Z]+\d+|\d+ offenses? detected|coverage\b.*(?:threshold|not reached|fail.under|below|less than)|\blint(?:er|ing)?\b.*\b(?:fail|error)|^\s*lint:/gim;

const GIVING_UP = /^panic: |\[(?:build|setup) failed\]|stopping after \d+ failure/m;

export const countComplaints = (output: string): Pick<Run, 'compileErrors' | 'objections' | 'hasGivenUp'> => ({
  compileErrors: output.match(COMPILE_ERROR)?.length ?? 0,
  objections: output.match(OBJECTION)?.length ?? 0,
  hasGivenUp: GIVING_UP.test(output),
});

export const newFailures = (run: Run, control: Pick<Run, 'failures'>): string[] =>
  run.failures.filter((name) => !control.failures.includes(name));

/** `isBare` says that the command holds nothing but a test runner, so that no linter can have ended it. */
export function judge(run: Run, control: Run, isBare: boolean): Verdict {
  if (run.code === 0) return 'passed';
  if (run.compileErrors > control.compileErrors) return 'uncompiled';
  const failsMore = (run.totals?.failed ?? 0) > (control.totals?.failed ?? 0);
  if (run.timedOut || failsMore || newFailures(run, control).length > 0) return 'failed';
  const hasRunAll = run.totals !== undefined && run.totals.total >= (control.totals?.total ?? 0);
  if (hasRunAll || run.failures.length > 0) return 'passed';
  if (run.objections > control.objections) return 'linted';
  // A runner that counts its tests has not been reached, or has crashed.
  return isBare || !control.totals ? 'failed' : 'unclear';
}

/** Why the untouched copy cannot stand for the original; undefined if it can. */
export function faultOfControl(control: Run, original?: Suite['original']): string | undefined {
  const { totals, failures } = control;
  if (control.timedOut) return 'does not end in time';
  const [unexpected] = original ? newFailures(control, { failures: original.failures ?? [] }) : [];
  if (unexpected) return `fails "${unexpected}"`;
  const isReadable = totals ? totals.passed > 0 && (totals.failed === 0 || failures.length > 0) : failures.length > 0;
  if (control.code !== 0 && (!isReadable || control.hasGivenUp))
    return `fails${control.excerpt ? ` with "${control.excerpt}"` : ''}`;
  const expected = original?.totals?.passed ?? 0;
  return totals && totals.passed < expected ? `passes ${totals.passed} tests, not ${expected}` : undefined;
}
