// What the gates show before any work: green, red, unable to run, or untidy.
import { failureCount } from '../gates/compare';
import { describeLack } from '../gates/describe';
import { ignorePattern } from '../gates/tool-output';
import type { GateResult } from '../gates/types';
import { count, listSome, oneLine, shellWord, shorten } from '../system/strings';
import { type Check, pass, warn } from './check';

const MISSING_LINE =
  /^.*(?:not found|not recognized|No module named|No such|not installed|missing packages|Could not|Failed to spawn).*$/im;

const setAnother = (name: string): string =>
  `elves config set ${shellWord(`gates.${name}`)} "COMMAND" --local (false in place of a command turns it off)`;

function failureCheck(id: string, result: GateResult): Check {
  const { name, log, fingerprint, cannot_run, timed_out, reused, excerpt = '' } = result;
  if (cannot_run) {
    const said = shorten(oneLine(MISSING_LINE.exec(excerpt)?.[0] ?? `see ${log}`), 160);
    return warn(
      id,
      `The gate ${name} cannot run: a program that it needs is not installed (${said})`,
      `Install it, or before the start set another: ${setAnother(name)}`,
    );
  }
  if (timed_out)
    return warn(
      id,
      `The gate ${name} runs out of time, and would in every batch`,
      `Raise gate_timeout_seconds, or set another: ${setAnother(name)}`,
    );
  const failures = fingerprint && failureCount(fingerprint);
  const fails = `The gate ${name} fails before any work${reused ? ' (a reused result; --fresh runs it again)' : ''}`;
  const better = `Fix it (log: ${log}), or set another: ${setAnother(name)}`;
  if (failures === undefined)
    return warn(id, `${fails}. Its failures cannot be read, so a new one may go unseen`, better);
  if (result.totals?.passed === 0)
    return warn(id, `${fails}, and none of its tests passes. Is the project installed?`, better);
  if (fingerprint?.ends_early) return warn(id, `${fails}, and stops there, so not all of its tests run`, better);
  const rule = fingerprint?.unmarked
    ? 'It does not list them all, so a new one may go unseen'
    : 'Only new ones will hold a batch';
  return warn(
    id,
    `${fails}: ${count(failures, 'failure')}, which will be set aside. ${rule}`,
    `The run can go on; unless they are fixed, the report will qualify its verdict. They are in ${log}`,
  );
}

function gateCheck(result: GateResult): Check {
  const { name, status, changed_files = [], made_files = [], restored_files = [] } = result;
  const id = `gate:${name}`;
  const ignore = (files: string[]): string => `Add to .gitignore: ${listSome([...new Set(files.map(ignorePattern))])}`;
  if (status === 'failed') return failureCheck(id, result);
  if (status === 'unrun')
    return warn(id, `The gate ${name} did not run on these files`, `elves gates run ${shellWord(name)}`);
  if (status !== 'passed')
    return warn(
      id,
      `Files changed while the gate ${name} ran: ${listSome(changed_files)}`,
      `If it wrote them: ${ignore(changed_files)}`,
    );
  if (restored_files.length > 0)
    return warn(
      id,
      `The gate ${name} passes, but rewrites ${listSome(restored_files)}, which Elves put back`,
      'Make it only check, or commit what it writes, or untrack and ignore that',
    );
  if (made_files.length > 0)
    return warn(
      id,
      `The gate ${name} passes, but leaves ${listSome(made_files)}, which Elves removed and will keep out of commits`,
      ignore(made_files),
    );
  return pass(id, `The gate ${name} passes`);
}

export function gateChecks(results: GateResult[]): Check[] {
  const lack = describeLack(results);
  return [...results.map(gateCheck), ...(lack ? [warn('gates', lack.message, lack.fix)] : [])];
}
