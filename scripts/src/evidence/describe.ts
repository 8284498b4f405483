// The experiments' result in words.
import type { Challenge, EvidenceLevel, Gap } from '../schemas/evidence';
import { count, listSome, oneLine, sentence, shorten } from '../system/strings';

export const SHOWN_GAPS = 5;

export const MEANING: Record<EvidenceLevel, string> = {
  tested: 'the tests notice this change',
  partly: 'the tests notice only some of this change',
  untested: 'no test shows that this work was done',
  'no-code': 'no code changed outside tests, so the gates are its proof',
  unmeasured: 'it is not known whether a test notices this change',
};

export const describeGap = ({ id, file, line, code, message }: Gap): string =>
  `  ✗ ${id} ${oneLine(file)}:${line}  ${shorten(oneLine(code), 100)}\n    ${oneLine(message)}`;

function describeOldTests({ old_tests: old, new_tests: now, broken = [] }: Challenge): string | undefined {
  if (old !== 'fail') return undefined;
  const names = broken.length > 0 ? ` (${listSome(broken.map((name) => shorten(oneLine(name), 80)))})` : '';
  const meaning = now === 'pass' ? 'a test was loosened or removed' : 'behaviour that they pinned has changed';
  return `The old tests fail on the new code${names}: ${meaning}.`;
}

/** What the time went on. */
function describeCost({ faults, seconds }: Challenge): string {
  const tried = faults ? faults.noticed + faults.unnoticed : 0;
  if (tried === 0 || seconds === undefined) return '';
  return ` Planted faults noticed: ${faults?.noticed} of ${tried}, in ${Math.ceil(seconds)}s.`;
}

/** The level, what else the reader must know, and the first few gaps that have no answer. */
export function describeChallenge(challenge: Challenge): string {
  const { evidence, reason, gaps, guards = [] } = challenge;
  const waiting = gaps.filter(({ answer }) => !answer);
  const answered = gaps.length - waiting.length;
  return [
    `Evidence: ${evidence} (${MEANING[evidence]}).${describeCost(challenge)}`,
    reason && sentence(oneLine(reason)),
    describeOldTests(challenge),
    guards.length > 0 &&
      `Check ${listSome(guards)} shows only that nothing broke: it does not need the new code to pass.`,
    ...waiting.slice(0, SHOWN_GAPS).map(describeGap),
    waiting.length > SHOWN_GAPS && `  ${count(waiting.length - SHOWN_GAPS, 'more gap')} after these.`,
    answered > 0 && `${count(answered, 'gap')} answered, for the reviewer to accept.`,
  ]
    .filter(Boolean)
    .join('\n');
}
