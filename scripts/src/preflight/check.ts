import { count } from '../system/strings';

export interface Check {
  id: string;
  status: 'pass' | 'warn' | 'fail';
  message: string;
  /** The remedy. It is empty for a check that passed. */
  fix: string;
}

export const pass = (id: string, message: string): Check => ({ id, status: 'pass', message, fix: '' });
export const warn = (id: string, message: string, fix: string): Check => ({ id, status: 'warn', message, fix });
export const fail = (id: string, message: string, fix: string): Check => ({ id, status: 'fail', message, fix });

const MARKS = { pass: '✓', warn: '!', fail: '✗' };

const indented = (text: string): string => text.replaceAll('\n', '\n      ');

/** One line a check, each problem with its remedy. The worst come last, where the eye rests. */
export function describeChecks(checks: Check[]): string {
  return Object.entries(MARKS)
    .flatMap(([status, mark]) =>
      checks
        .filter((check) => check.status === status)
        .map(({ message, fix }) => `  ${mark} ${indented(message)}${fix && `\n    → ${indented(fix)}`}`),
    )
    .join('\n');
}

/** "11 passed, 2 warnings, 1 failure" */
export function tallyChecks(checks: Check[]): string {
  const of = (status: Check['status']): number => checks.filter((check) => check.status === status).length;
  return `${of('pass')} passed, ${count(of('warn'), 'warning')}, ${count(of('fail'), 'failure')}`;
}
