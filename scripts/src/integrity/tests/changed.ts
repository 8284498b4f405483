// An assertion that now says something else: what changed in it, and whether that is plainly less.
import { difference, type Edit, editBetween } from '../edits';
import { isName, show } from '../source/groups';
import { isImplied } from './equivalence';
import { closingOf } from './literals';
import { isUnordered } from './relations';
import type { Check } from './types';

const EXACT = /^(?:strict )?equal$|snapshot/;
const INEXACT =
  /^(?:not (?:strict )?equal|not (?:null|undefined|throw)|contain.*|match(?: object)?|(?:not )?greater|instance|start|end|type.*)$/;
const TOLERANT = /approx|close|almost|delta|epsilon|within|tolerance|^any(?:thing)?$|Containing$|Matching$/i;

/** Looser by its form, so that no experiment or reviewer is asked whether it is as good. */
export function isLooser(old: Check, now: Check): boolean {
  if (now.isCircular || now.options) return true;
  if (old.relation === 'row' || old.relation === 'call') return false;
  if (old.operands.flat().some(isName) && !now.operands.flat().some(isName)) return true;
  const isVague = INEXACT.test(now.relation) || (now.relation === 'true' && now.precision !== 'exact');
  if (EXACT.test(old.relation) && isVague) return true;
  const tolerances = ({ relation, operands }: Check): number =>
    [...relation.split(' '), ...operands.flat()].filter((word) => isName(word) && TOLERANT.test(word)).length;
  // With the same relation, a changed number could be the tolerance itself.
  return tolerances(now) > tolerances(old) || TOLERANT.test(now.relation) || isImplied(now, old);
}

const isBalanced = (tokens: string[]): boolean => closingOf(['(', ...tokens, ')'], 0) === tokens.length + 1;

/** Libraries disagree on which side the expected value goes, so the new operands are put in the old order. */
function aligned(old: Check, now: Check): Check {
  const isSwapped =
    isUnordered(now.relation) && now.operands.toReversed().some((cell, i) => String(cell) === String(old.operands[i]));
  return isSwapped ? { ...now, operands: now.operands.toReversed() } : now;
}

export function editOf(old: Check, written: Check): Edit {
  const now = aligned(old, written);
  const joined = ({ operands }: Pick<Check, 'operands'>): string[] =>
    operands.flatMap((cell, i) => (i > 0 ? [',', ...cell] : cell));
  if (old.relation !== now.relation) return editBetween(old.text, now.text);
  const span = difference(joined(old), joined(now));
  // Edits in several places would leave a span that begins inside one bracket and ends inside another.
  const whole = ({ operands }: Check, other: Check): string[] =>
    joined({ operands: operands.filter((cell, i) => cell.join() !== other.operands[i]?.join()) });
  const isWhole = isBalanced(span.removed) && isBalanced(span.added);
  const [removed, added] = isWhole ? [span.removed, span.added] : [whole(old, now), whole(now, old)];
  const bare = (tokens: string[]): string => show(tokens).replace(/^, ?|,$/g, '');
  return editBetween(bare(removed), bare(added));
}
