// Advice that only the person can act on is given once: `start` does not repeat what preflight has just said.
import { HOUR } from '../system/clock';
import { shortId } from '../system/hash';
import { readState, statePath, writableStatePath } from '../system/layout';
import { count } from '../system/strings';
import { writeJson } from '../system/text';
import { type Check, describeChecks } from './check';

const FILE = 'advice.json';
/** The next evening, a warning that still holds is news again. */
const REMEMBERED_FOR = 12 * HOUR;

const keyOf = ({ id, message }: Check): string => shortId(id, message);

export function rememberAdvice(root: string, checks: Check[]): void {
  const keys = checks.filter(({ status }) => status === 'warn').map(keyOf);
  try {
    writeJson(writableStatePath(root, FILE), { at: Date.now(), keys });
  } catch {
    // Preflight has reported a folder that cannot be written, and the advice will only be repeated.
  }
}

/** The checks that did not pass, with a count in place of the warnings that were given already. */
export function describeNewAdvice(root: string, checks: Check[]): string {
  const last = readState<{ at: number; keys: string[] }>(statePath(root, FILE));
  const given = new Set(last && Date.now() - last.at < REMEMBERED_FOR ? last.keys : []);
  const problems = checks.filter(({ status }) => status !== 'pass');
  const fresh = problems.filter((check) => check.status === 'fail' || !given.has(keyOf(check)));
  const old = problems.length - fresh.length;
  return [describeChecks(fresh), old > 0 && `  ! As preflight said: ${count(old, 'warning')}`]
    .filter(Boolean)
    .join('\n');
}
