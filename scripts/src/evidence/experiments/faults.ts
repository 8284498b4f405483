// The third experiment: faults in the changed lines. Related tests go first; only the whole suite can call one unnoticed.
import { SECOND } from '../../system/clock';
import { secondsOf } from '../budget';
import { groupBy } from '../faults/choose';
import { type Fault, plant } from '../faults/faults';
import type { Probe } from '../suite/probes';
import { ask } from '../trial/ask';
import type { Verdict } from '../trial/verdict';
import type { Variant } from '../types';
import { type Context, type Findings, quickestFirst, relatedTests } from './context';
import { openMemory } from './memory';

type Fates = NonNullable<Findings['faults']>;

const FATES = {
  failed: 'noticed',
  passed: 'unnoticed',
  uncompiled: 'uncompiled',
  linted: 'untried',
  unclear: 'untried',
} as const;

const variantOf = (faults: Fault[], attempt = 0): Variant =>
  new Map(groupBy(faults, ({ source }) => source).map((group) => [group[0]?.source.file ?? '', plant(group, attempt)]));

/** Tries each spelling of a fault until one compiles. */
export async function askAbout(
  { lab }: Context,
  probes: Probe[],
  fault: Fault,
  under: Variant = new Map(),
): Promise<Verdict | undefined> {
  let verdict: Verdict | undefined;
  for (const attempt of (fault.edit?.texts ?? ['']).keys()) {
    verdict = await ask(lab, probes, new Map([...under, ...variantOf([fault], attempt)]));
    if (verdict !== 'uncompiled') break;
  }
  // Undoing one file of several is no fault of ours: if the rest then does not build, something needs it.
  return verdict === 'uncompiled' && fault.kind === 'file' ? 'failed' : verdict;
}

/** Whether a fault is not worth trying, or cannot be planted, beside one that goes unnoticed. */
function isCoveredBy(fault: Fault, other: Fault): boolean {
  if (fault.source !== other.source) return false;
  const { edit, owner, kind } = other;
  if (!fault.edit || !edit || fault.line === other.line) return true;
  const [start, end] = kind === 'body' && owner ? [owner.startIndex, owner.endIndex] : [edit.start, edit.end];
  return fault.edit.start < end && start < fault.edit.end;
}

/** Two faults in one function, or two negations anywhere, can hide each other. */
const mayCancel = (a: Fault, b: Fault): boolean =>
  (a.owner !== undefined && a.owner === b.owner) || (a.kind === 'condition' && b.kind === 'condition');

/** The last of the time goes on the whole suite, which alone can say whether the suspects are gaps. */
const isTimeToConfirm = ({ lab, gates }: Context): boolean => lab.endsAt - Date.now() < 3 * secondsOf(gates) * SECOND;

/** Settles the fate of each fault in `fates`. One that a gap already covers is taken out. */
export async function tryFaults(context: Context, fates: Fates, findWhole: () => Promise<Probe[]>): Promise<void> {
  const memory = openMemory(context);
  const settle = (fault: Fault, verdict: Verdict | undefined, tests?: string[]): void => {
    fates.set(fault, FATES[verdict ?? 'unclear']);
    if (verdict === 'failed') memory.add(fault, tests);
  };
  for (const fault of fates.keys()) if (memory.has(fault)) fates.set(fault, 'noticed');
  let waiting = [...fates.keys()].filter((fault) => fates.get(fault) === 'untried');
  while (waiting.length > 0) {
    const suspects: Fault[] = [];
    const later: Fault[] = [];
    for (const fault of waiting) {
      const isBeside = suspects.some((other) => isCoveredBy(fault, other) || mayCancel(fault, other));
      if (isBeside || (suspects.length > 0 && fault.kind !== 'body' && isTimeToConfirm(context))) later.push(fault);
      else {
        const tests = relatedTests(context, fault.source.file);
        const verdict = await askAbout(context, quickestFirst(context, tests), fault);
        if (verdict === 'passed') fates.set(fault, 'suspected');
        else settle(fault, verdict, tests);
        if (verdict !== 'failed' && verdict !== 'uncompiled') suspects.push(fault);
      }
    }
    const whole = suspects.length > 0 ? await findWhole() : [];
    // A suite that passes with all of them in it would pass with each, so one run usually answers for all.
    const isAllUnnoticed = suspects.length > 1 && (await ask(context.lab, whole, variantOf(suspects))) === 'passed';
    for (const fault of suspects) settle(fault, isAllUnnoticed ? 'passed' : await askAbout(context, whole, fault));
    const gaps = suspects.filter((fault) => fates.get(fault) === 'unnoticed');
    waiting = later.filter((fault) => !gaps.some((gap) => isCoveredBy(fault, gap)));
    for (const fault of later) if (!waiting.includes(fault)) fates.delete(fault);
  }
}
