// The first two experiments: the new tests on the old code, and the old tests on the new.
import { isWithinGates, type Probe, wholeProbe } from '../suite/probes';
import { ask, limitOf, UNTOUCHED } from '../trial/ask';
import { faultOfControl, judge, newFailures, type Verdict } from '../trial/verdict';
import { type Context, type Findings, narrowTo, quickestFirst } from './context';

const MOST_NAMES = 20;

/** On old code a test may not even load. That shows little, which is why the faults follow. */
const fails = (verdict?: Verdict): boolean => verdict === 'failed' || verdict === 'uncompiled' || verdict === 'unclear';

export async function tryChecksOnOldCode({ lab, change, gates, checks }: Context, findings: Findings): Promise<void> {
  for (const check of checks.filter(({ command }) => !findings.checks.has(command))) {
    const probe = wholeProbe(check);
    // Once a test has shown the change, one more failure adds nothing, and so needs no control.
    if (findings.newTests === 'fail' && isWithinGates(check, gates)) {
      findings.checks.set(check.command, (await lab.run(probe.command, change.oldCode, limitOf(probe))).code === 0);
      continue;
    }
    const answer = await ask(lab, [probe], change.oldCode);
    findings.checks.set(check.command, answer === 'passed');
    if (fails(answer) || (answer === 'passed' && gates.length === 0 && findings.newTests === 'unrun'))
      findings.newTests = fails(answer) ? 'fail' : 'pass';
  }
}

/** Where a test has failed, the checks can add little, and they wait until the faults have had their time. */
export async function tryNewTestsOnOldCode(context: Context, findings: Findings): Promise<void> {
  const { lab, change, gates } = context;
  const verdict = await ask(lab, [...quickestFirst(context, change.tests), ...gates.map(wholeProbe)], change.oldCode);
  findings.newTests = fails(verdict) ? 'fail' : verdict === 'passed' ? 'pass' : 'unrun';
  if (findings.newTests !== 'fail') await tryChecksOnOldCode(context, findings);
}

/** The old tests that the new code fails; undefined if the probe cannot tell. Its control is the old tests on the old code. */
async function findBroken(context: Context, probe: Probe): Promise<{ fails: boolean; names: string[] } | undefined> {
  const { lab, change } = context;
  const run = await lab.run(probe.command, change.oldTests, limitOf(probe));
  if (run.code === 0) return { fails: false, names: [] };
  const control = await lab.run(probe.command, change.everything, limitOf(probe));
  if (faultOfControl(control)) return probe.fallback && findBroken(context, probe.fallback);
  const verdict = judge(run, control, probe.isBare);
  if (verdict === 'passed') return { fails: false, names: [] };
  // A suite that passes only once in a folder must not look like a change of behaviour.
  const untouched = probe.files ? undefined : await lab.run(probe.command, UNTOUCHED, limitOf(probe));
  if (verdict === 'linted' || (untouched && faultOfControl(untouched))) return undefined;
  return { fails: true, names: newFailures(run, control) };
}

/** Whether the gates' own pass has not said it already. */
export const mayBreakOldTests = ({ change, gates }: Pick<Context, 'change' | 'gates'>): boolean =>
  change.changesSupport || change.editedTests.length > 0 || gates.some(({ original }) => original?.isGreen === false);

export async function tryOldTestsOnNewCode(context: Context, findings: Findings): Promise<void> {
  const { change, gates } = context;
  if (!mayBreakOldTests(context)) {
    findings.oldTests = gates.length > 0 ? 'pass' : 'unrun';
    return;
  }
  const answers = [];
  for (const gate of gates) {
    const mayNarrow = !change.changesSupport && gate.original?.isGreen;
    const [narrow] = mayNarrow ? narrowTo({ ...context, gates: [gate] }, change.editedTests, false) : [];
    answers.push((narrow && (await findBroken(context, narrow))) ?? (await findBroken(context, wholeProbe(gate))));
  }
  findings.broken = answers.flatMap((answer) => answer?.names ?? []).slice(0, MOST_NAMES);
  if (answers.some((answer) => answer?.fails)) findings.oldTests = 'fail';
  else if (answers.length > 0 && answers.every(Boolean)) findings.oldTests = 'pass';
  else if (answers.length > 0) findings.notes.push('The old tests could not be run on the new code');
}
