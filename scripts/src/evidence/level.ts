// From what the experiments found to one word.
import type { EvidenceLevel, Gap } from '../schemas/evidence';

export interface Tally {
  hasCode: boolean;
  /** The controls held, and the time reached at least the first fault. */
  isMeasured: boolean;
  /** A test or check fails without the change. */
  isShown: boolean;
  /** The contract says `refactor: true`, and the old tests pass. */
  isRefactoring: boolean;
  /** Lines on which every fault was noticed. */
  noticed: number;
  /** Whole functions and files that no test noticed, and those that were not tried. */
  unnoticedWholes: number;
  untriedWholes: number;
  gaps: Gap['kind'][];
}

export function levelOf(tally: Tally): EvidenceLevel {
  const { gaps, noticed, isShown, isRefactoring } = tally;
  if (!tally.hasCode) return 'no-code';
  if (gaps.includes('placeholder')) return 'untested';
  if (!tally.isMeasured) return 'unmeasured';
  if (gaps.length === 0 && tally.untriedWholes > 0) return noticed > 0 ? 'partly' : 'unmeasured';
  if (gaps.length === 0) return isShown || isRefactoring || noticed > 0 ? 'tested' : 'untested';
  // A test that fails on the old code only for want of an import has shown nothing.
  if (isShown || isRefactoring)
    return noticed > 0 || tally.unnoticedWholes + tally.untriedWholes === 0 ? 'partly' : 'untested';
  return noticed > gaps.filter((kind) => kind === 'unnoticed-fault').length ? 'partly' : 'untested';
}
