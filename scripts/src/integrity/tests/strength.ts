// Whether a claim is at least as strict as another: whatever passes it would have passed the other.
import { isLiteral, isName } from '../source/groups';
import { boundOf, tightensBound } from './bounds';
import { fieldsOf, isEmptyValue, itemsOf, numberOf, partOf, stringOf } from './literals';
import { bothWays, isLength, LENGTH } from './operands';
import type { Claim, Same } from './types';

const EQUALITY = /^(?:strict )?equal$/;
const VAGUE = /^(?:true|not null|not undefined)$/;
const DEFINITE = /^(?:(?:strict )?equal|instance|contain|match(?: object)?|wrap|start|end)$/;
/** Wildcards, each with the values that it lets through. */
const WILDCARDS: [RegExp, RegExp][] = [
  [/^(?:expect\.anything\(\)|(?:mock\.)?(?:ANY|Anything))$/, /^["\d]/],
  [/^expect\.any\(Number\)$/, /^\d/],
  [/^expect\.any\(String\)$/, /^"/],
];
const NOTHING = /^(?:null|nil|None|undefined)$/;
const ANY_ERROR = /^(?:Error|Exception|BaseException|StandardError|Throwable)$/;
const TEXT = /(?:text|message|msg|err|error|out|output|content|body|html|prompt|string|str|lower)$/i;
const CONSTANTS: Record<string, RegExp> = {
  true: /^[tT]rue$/,
  'not true': /^[fF]alse$/,
  null: /^(?:null|nil|None)$/,
  undefined: /^undefined$/,
};

const isWritten = (value: string[]): boolean => value.length === 1 && isLiteral(value[0] ?? '');

const partialOf = (value: string[]): string[] | undefined =>
  value.slice(0, 4).join('') === 'expect.objectContaining(' ? value.slice(4, -1) : undefined;

/** Whether a value is what was expected. With `isPartial`, an object may have more fields. */
function fits(expected: string[], value: string[], same: Same, isPartial = false): boolean {
  if (same(expected, value)) return true;
  const allowed = WILDCARDS.find(([wildcard]) => wildcard.test(expected.join('')))?.[1];
  if (allowed) return isWritten(value) && allowed.test(value.join(''));
  const inner = partialOf(expected);
  if (inner) return fits(inner, partialOf(value) ?? value, same, true);
  const [wanted, fields] = [fieldsOf(expected), fieldsOf(value)];
  if (!wanted || !fields || (!isPartial && wanted.size !== fields.size)) return false;
  return [...wanted].every(([key, held]) => fits(held, fields.get(key) ?? [], same));
}

/** The value that a claim fixes for a subject, be it the claim's own subject or a part of that. */
function fixedValue(subject: string[], now: Claim, same: Same): string[] | undefined {
  if (now.operands.length !== 2 || isWritten(subject)) return undefined;
  const isPartial = now.relation === 'match object';
  if (!isPartial && !EQUALITY.test(now.relation)) return undefined;
  for (const [whole, value] of bothWays(now.operands)) {
    if (!isPartial && same(subject, whole)) return value;
    const part = same(subject.slice(0, whole.length), whole) && partOf(value, subject.slice(whole.length));
    if (part && !(isPartial && part.includes('{'))) return part;
  }
  return undefined;
}

function contains(whole: string[], part: string[], same: Same): boolean {
  const text = stringOf(part);
  return (
    (text !== undefined && Boolean(stringOf(whole)?.includes(text))) ||
    Boolean(itemsOf(whole)?.some((item) => same(part, item)))
  );
}

/** Tries the old claim on the value that the new one fixes. */
function passesWithValue(old: Claim, now: Claim, same: Same): boolean {
  const [first = [], second = []] = old.operands;
  const [a, b] = [fixedValue(first, now, same), fixedValue(second, now, same)];
  if (!a && !b) return false;
  const [left, right] = [a ?? first, b ?? second];
  switch (old.relation) {
    case 'equal':
      return a ? fits(second, a, same) : fits(first, right, same);
    case 'not equal':
      return isWritten(left) && isWritten(right) && left[0] !== right[0];
    case 'contain':
      return contains(left, right, same) || (a !== undefined && same(second, a));
    case 'match object':
      return fits(second, left, same, true);
    case 'greater':
      return numberOf(left) > numberOf(right);
    case 'not greater':
      return numberOf(left) <= numberOf(right);
    case 'succeed':
      return left[0] !== 'Err';
    case 'not succeed':
      return left[0] === 'Err';
    default:
      return Object.hasOwn(CONSTANTS, old.relation) && Boolean(CONSTANTS[old.relation]?.test(left.join('')));
  }
}

/** What a claim says is there, without saying what it is. */
function vagueSubjectOf(claim: Claim): string[] | undefined {
  if (VAGUE.test(claim.relation)) return claim.precision === 'exact' ? undefined : claim.operands[0];
  const bound = boundOf(claim);
  return bound?.limit === 1 && bound.isFloor && isLength(bound.subject) ? bound.subject.slice(0, -2) : undefined;
}

function becomesDefinite(old: Claim, now: Claim, same: Same): boolean {
  const subject = vagueSubjectOf(old);
  if (!subject) return false;
  const isAbout = (operand: string[]): boolean =>
    same(subject, operand) ||
    (/^[.[]$/.test(operand[subject.length] ?? '') && same(subject, operand.slice(0, subject.length)));
  const isAbsent = (value: string[]): boolean =>
    /null|undefined/.test(old.relation) ? NOTHING.test(value.join('')) : isEmptyValue(value);
  if (now.relation === 'true') return old.relation !== 'true' && isAbout(now.operands[0] ?? []);
  return (
    DEFINITE.test(now.relation) && now.operands.length > 1 && now.operands.some(isAbout) && !now.operands.some(isAbsent)
  );
}

/** A throw or a call that was expected is now expected in more detail. */
function addsDetail(old: Claim, now: Claim, same: Same): boolean {
  if (!/throw|called/.test(old.relation) || old.relation.startsWith('not')) return false;
  // The arguments of a call are expected values, so those that were given must stay as they are.
  if (old.relation.includes('called') && old.operands.length > 1 && String(old.operands) !== String(now.operands))
    return false;
  const added = now.operands.filter((operand) => !old.operands.some((other) => same(other, operand)));
  const isNarrowed = (operand: string[], other: string[]): boolean =>
    ANY_ERROR.test(operand[0] ?? '')
      ? isName(other[0] ?? '') && !other.some((token) => ANY_ERROR.test(token))
      : stringOf(other) !== undefined && !operand[0]?.startsWith('"/') && contains(other, operand, same);
  const isKept = (operand: string[]): boolean =>
    now.operands.some((other) => same(operand, other)) ||
    (old.relation.endsWith('throw') && added.some((other) => isNarrowed(operand, other)));
  return `${now.relation} `.startsWith(`${old.relation} `) && old.operands.every(isKept) && !added.flat().includes('0');
}

/** To equal an empty list or string is to have no length. */
function respellsEmpty(old: Claim, now: Claim, same: Same): boolean {
  const [subject] = bothWays(old.operands).find(([, value]) => /^(?:""|\[\])$/.test(value.join(''))) ?? [];
  return (
    old.relation === 'equal' &&
    subject !== undefined &&
    fixedValue([...subject, ...LENGTH], now, same)?.join() === '0' &&
    now.operands.some(isLength)
  );
}

export function implies(now: Claim, old: Claim, same: Same): boolean {
  const [[a = [], b = []], [c = [], d = []]] = [old.operands, now.operands];
  // To deny something narrower is to deny less.
  const isDenial = old.relation.startsWith('not');
  const areSame =
    old.operands.length === now.operands.length &&
    old.operands.every((operand, i) =>
      isDenial ? same(operand, now.operands[i] ?? []) : fits(operand, now.operands[i] ?? [], same),
    );
  if (areSame && (now.relation === old.relation || now.relation === `strict ${old.relation}`)) return true;
  if (old.options) return old.options.some((option) => implies(now, option, same));
  if (old.relation === 'match object' && now.relation === old.relation) return same(a, c) && fits(b, d, same, true);
  // In a list, a longer item would be another item.
  const isOfText = old.relation === 'contain' && now.relation === old.relation && TEXT.test(a.findLast(isName) ?? '');
  if (isOfText && same(a, c) && stringOf(d) !== undefined && contains(d, b, same)) return true;
  return (
    (old.operands.length <= 2 && passesWithValue(old, now, same)) ||
    respellsEmpty(old, now, same) ||
    tightensBound(old, now, same) ||
    becomesDefinite(old, now, same) ||
    addsDetail(old, now, same)
  );
}
