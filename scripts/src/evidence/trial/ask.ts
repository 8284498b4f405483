// Asks the tests about a variant. A failure counts only beside a control: the same command on the untouched copy.
import { listSome } from '../../system/strings';
import type { Probe } from '../suite/probes';
import type { Variant } from '../types';
import type { Lab } from './lab';
import { faultOfControl, judge, type Run, type Verdict } from './verdict';

/** The copy cannot be shown to stand for the original. The message is the reason. */
export class Unmeasurable extends Error {}

export const UNTOUCHED: Variant = new Map();

/** Wide enough for a busy machine: a run that is merely slow must not count as a test noticing. */
export const limitOf = ({ suite }: Probe, usualSeconds = suite.original?.seconds): number =>
  Math.min(suite.timeoutSeconds, 10 + 4 * (usualSeconds ?? Number.POSITIVE_INFINITY));

const checkControl = (probe: Probe, control: Run): string | undefined => {
  const { original } = probe.suite;
  if (!probe.files) return faultOfControl(control, original);
  return control.code !== 0 && original?.isGreen ? 'fails' : faultOfControl(control);
};

export function describeBadCopy(lab: Lab, { suite }: Probe, fault: string): string {
  const { leftOut } = lab.setup.copy;
  const lacking = leftOut.length > 0 ? `. The copy lacks ${listSome(leftOut)}` : '';
  return `In an untouched copy of the project, ${suite.name} ${fault}${lacking}`;
}

/** Undefined where this probe can tell nothing and another must. */
async function askOne(lab: Lab, probe: Probe, variant: Variant): Promise<Verdict | undefined> {
  // A fault that hangs a few tests must not cost four times the whole suite.
  const usual = probe.files && lab.recall(probe.command, UNTOUCHED)?.seconds;
  const run = await lab.run(probe.command, variant, limitOf(probe, usual));
  const expected = probe.files ? 0 : (probe.suite.original?.totals?.passed ?? 0);
  if (run.code === 0 && (run.totals?.passed ?? expected) >= expected) return 'passed';
  // The control comes after a failure, so that it also catches a suite that passes only once in a folder.
  const control = await lab.run(probe.command, UNTOUCHED, limitOf(probe));
  const fault = checkControl(probe, control);
  if (!fault) return judge(run, control, probe.isBare);
  if (probe.fallback) return askOne(lab, probe.fallback, variant);
  if (probe.files || probe.suite.kind === 'check') return undefined;
  throw new Unmeasurable(describeBadCopy(lab, probe, fault));
}

/** Stops at the first probe that fails. Undefined if none could be used. */
export async function ask(lab: Lab, probes: Probe[], variant: Variant): Promise<Verdict | undefined> {
  let answer: Verdict | undefined;
  for (const probe of probes) {
    const verdict = await askOne(lab, probe, variant);
    if (verdict === 'failed' || verdict === 'uncompiled') return verdict;
    if (answer === undefined || answer === 'passed') answer = verdict ?? answer;
  }
  return answer;
}
