import { count } from '../system/strings';

export interface Check {
  id: string;
  status: 'pass' | 'warn' | 'fail';
  message: string;
  /** The remedy. It is empty for a check that passed. */
  fix: string;
  /** Nothing was looked at. It does not hold a run, and is not counted among those that passed. */
  unchecked?: true;
}

export const pass = (id: string, message: string): Check => ({ id, status: 'pass', message, fix: '' });
export const warn = (id: string, message: string, fix: string): Check => ({ id, status: 'warn', message, fix });
export const fail = (id: string, message: string, fix: string): Check => ({ id, status: 'fail', message, fix });

export const unchecked = (id: string, message: string): Check => ({ ...pass(id, message), unchecked: true });

const resultOf = (check: Check): keyof typeof MARKS => (check.unchecked ? 'unchecked' : check.status);

const MARKS = { pass: '✓', unchecked: '-', warn: '!', fail: '✗' };

const indented = (text: string): string => text.replaceAll('\n', '\n      ');

/** One line a check, each problem with its remedy. The worst come last, where the eye rests. */
export function describeChecks(checks: Check[]): string {
  return Object.entries(MARKS)
    .flatMap(([status, mark]) =>
      checks
        .filter((check) => resultOf(check) === status)
        .map(({ message, fix }) => `  ${mark} ${indented(message)}${fix && `\n    → ${indented(fix)}`}`),
    )
    .join('\n');
}

/** "11 passed, 2 warnings, 1 failure" */
export function tallyChecks(checks: Check[]): string {
  const of = (result: keyof typeof MARKS): number => checks.filter((check) => resultOf(check) === result).length;
  const left = of('unchecked') > 0 ? `${of('unchecked')} not checked, ` : '';
  return `${of('pass')} passed, ${left}${count(of('warn'), 'warning')}, ${count(of('fail'), 'failure')}`;
}
