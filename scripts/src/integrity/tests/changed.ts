// An assertion that now says something else: what changed in it, and whether that is plainly less.
import { difference, type Edit, editBetween } from '../edits';
import { isName, show } from '../source/groups';
import { isImplied } from './equivalence';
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

export function editOf(old: Check, now: Check): Edit {
  const joined = ({ operands }: Check): string[] => operands.flatMap((cell, i) => (i > 0 ? [',', ...cell] : cell));
  if (old.relation !== now.relation) return editBetween(old.text, now.text);
  const { removed, added } = difference(joined(old), joined(now));
  const bare = (tokens: string[]): string => show(tokens).replace(/^, ?|,$/g, '');
  return editBetween(bare(removed), bare(added));
}
