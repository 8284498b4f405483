// Whether a changed assertion still claims as much as it did.
import { difference } from '../edits';
import { isLiteral, isName } from '../source/groups';
import { calleesOf, closingOf, isEmptyValue } from './literals';
import { isUnordered } from './relations';
import { respelt } from './respellings';
import { implies } from './strength';
import type { Check, Claim, Same, Unit } from './types';
import type { Vocabulary } from './vocabulary';

export interface Renamings {
  vocabulary: Vocabulary;
  /** The names that the old test files declared and the new ones do not. */
  retiredInTests: Set<string>;
}

export interface Setting extends Renamings {
  old: Unit;
  now: Unit;
}

const CONSTANT = /^\p{Lu}/u;
const ERROR_NAME = /^Err|(?:Error|Exception)$/;
const EXCUSE = /skip|xfail|ignore|disabled|^(?:want|exp|should|is|has)\w*err|^err(?!ors$)/i;
const INTERPOLATED = /\{(\w+)(?=[.}])/;
const STRUCTURE = /^(?:[()[\].,]|::)$/;

const MAX_OPERANDS = 40;
const MAX_RESPELT = 400;

const same = (a: string[], b: string[]): boolean => a.length === b.length && a.every((token, i) => token === b[i]);

const bare = (name: string): string => name.replace(/^_+/, '').replace(/^./, (first) => first.toLowerCase());

const isNew = (name: string, { declared, redeclared }: Vocabulary): boolean =>
  declared.has(name) && !redeclared.has(name);

function isRenaming(from: string, to: string, isMember: boolean, setting: Setting): boolean {
  if (from.startsWith('"') && to.startsWith('"')) {
    const [a, b] = [from.split(INTERPOLATED), to.split(INTERPOLATED)];
    return (
      a.length === b.length &&
      a.every((part, i) => part === b[i] || (i % 2 === 1 && isRenaming(part, b[i] ?? '', false, setting)))
    );
  }
  if (!isName(from) || !isName(to)) return false;
  const { old, now, vocabulary, retiredInTests } = setting;
  const { retired, introduced, redeclared, declared, touched } = vocabulary;
  if (ERROR_NAME.test(from) && !redeclared.has(from)) return false;
  if (retiredInTests.has(from) || (retired.has(from) && (introduced.has(to) || !CONSTANT.test(from)))) return true;
  if (redeclared.has(from) && !declared.has(from) && isNew(to, vocabulary) && isMember) return true;
  if (bare(from) === bare(to) && !now.words.has(from)) return true;
  const isSwapped = !now.words.has(from) && !old.words.has(to);
  return (
    isSwapped && (isMember ? touched.has(from) && (introduced.has(to) || isNew(to, vocabulary)) : !CONSTANT.test(from))
  );
}

/** The name of the call whose brackets hold this position. */
function calleeAt(tokens: string[], position: number): string {
  for (let at = position - 1, depth = 0; at >= 0; at--) {
    depth += Number(')]}'.includes(tokens[at] ?? '')) - Number('([{'.includes(tokens[at] ?? ''));
    if (depth < 0) return tokens[at] === '(' ? (tokens[at - 1] ?? '') : '';
  }
  return '';
}

/** `json.Decoder` and `Decoder` differ only in how they were imported. */
function unqualified(tokens: string[], unit: Unit): string[] {
  const isQualifier = (i: number): boolean =>
    isName(tokens[i] ?? '') &&
    (tokens[i + 1] === '::' ||
      (tokens[i + 1] === '.' &&
        tokens[i - 1] !== '.' &&
        !unit.variables.has(tokens[i] ?? '') &&
        (CONSTANT.test(tokens[i + 2] ?? '') || tokens[i + 3] === '(')));
  return tokens.filter((_, i) => !isQualifier(i) && !isQualifier(i - 1));
}

/** The arguments of the first call of a function whose signature the change rewrote, and what is around them. */
function splitAtCall(tokens: string[], names: Set<string>): { around: string[]; given: string[] } | undefined {
  const at = tokens.findIndex((token, i) => token === '(' && names.has(tokens[i - 1] ?? ''));
  if (at < 0) return undefined;
  const end = closingOf(tokens, at);
  return { around: [...tokens.slice(0, at + 1), ...tokens.slice(end)], given: tokens.slice(at + 1, end) };
}

/** A new signature may add, name or wrap arguments, as long as the old ones still go in. */
function followsSignature(a: string[], b: string[], setting: Setting): boolean {
  const [old, now] = [splitAtCall(a, setting.vocabulary.redeclared), splitAtCall(b, setting.vocabulary.declared)];
  if (!old || !now || !sameTokens(old.around, now.around, setting)) return false;
  const isLabel = (token = ''): boolean => token === '=' || token === ':';
  const values = old.given.filter((token, i) => (isName(token) || isLiteral(token)) && !isLabel(old.given[i + 1]));
  const isNewlyNamed = now.given.some(isLabel) && !old.given.some(isLabel);
  let from = 0;
  return values.every((value) => {
    from = now.given.indexOf(value, isNewlyNamed ? 0 : from) + 1;
    return from > 0;
  });
}

/** Token for token the same, but for renamings and longer waits. */
function sameTokens(a: string[], b: string[], setting: Setting): boolean {
  const isQualified = (i: number): boolean => a[i - 1] === '.' || a[i - 1] === '::';
  // `Status.Open` is a value, and a new one beside it is no renaming.
  const isVariant = (i: number): boolean =>
    isQualified(i) && CONSTANT.test(a[i] ?? '') && CONSTANT.test(a[i - 2] ?? '');
  const isMember = (i: number): boolean => !isVariant(i) && (isQualified(i) || a[i + 1] === '(' || a[i + 1] === ':');
  const isLongerWait = (i: number): boolean =>
    /timeout/i.test(a[i - 2] ?? '') && /^[:=]$/.test(a[i - 1] ?? '') && Number(b[i]) > Number(a[i]);
  return (
    a.length === b.length &&
    a.every((token, i) => token === b[i] || isLongerWait(i) || isRenaming(token, b[i] ?? '', isMember(i), setting))
  );
}

/** The product's interface was reworked, and the same values go through the new one. */
function followsRework(a: string[], b: string[], { vocabulary, retiredInTests }: Setting): boolean {
  const { start, removed, added } = difference(a, b);
  const values = (tokens: string[]): string[] => tokens.filter((token) => !isName(token) && !STRUCTURE.test(token));
  const gone = removed.filter((token) => isName(token) && !b.includes(token));
  if (!b.some(isName) || gone.some((name) => ERROR_NAME.test(name)) || !same(values(removed), values(added)))
    return false;
  if (gone.some((name) => retiredInTests.has(name))) return true;
  const callees = calleesOf(b).filter((name) => !a.includes(name));
  const isReplaced = gone.some((name) => vocabulary.retired.has(name) || vocabulary.redeclared.has(name));
  // `cart.total` became `cart.summary().total`: only the way to the same member is new.
  const keepsMember = a.slice(start + removed.length).some(isName);
  const isRerouted = keepsMember && callees.some((name) => isNew(name, vocabulary));
  return (isReplaced || isRerouted) && callees.every((name) => vocabulary.current.has(name));
}

function sameOperand(a: string[], b: string[], setting: Setting): boolean {
  if (same(a, b) || (a.length + b.length < MAX_RESPELT && respelt(a) === respelt(b))) return true;
  if (a.length === b.length) return sameTokens(a, b, setting);
  if (followsSignature(a, b, setting)) return true;
  if (same(unqualified(a, setting.old), b) || same(a, unqualified(b, setting.now))) return true;
  const { touched, redeclared } = setting.vocabulary;
  const { start, removed, added } = difference(a, b);
  const edit = removed.length > 0 ? removed : added;
  const isArguments =
    edit[0] === ',' || edit.at(-1) === ',' || (a[start - 1] === '(' && a[start + removed.length] === ')');
  if (removed.length === 0 || added.length === 0) {
    // `state.count` became `count`, and `state` is gone.
    if (removed.length === 2 && removed[1] === '.' && a[start - 1] !== '.')
      return !setting.now.words.has(removed[0] ?? '');
    if (same(edit, ['(', ')'])) return touched.has(a[start - 1] ?? '');
    const callee = calleeAt(a, start);
    // A class can gain a parameter without a change to the line that declares it.
    const isClass = CONSTANT.test(callee) && a[a.indexOf(callee) - 1] !== '.';
    if (isArguments) return redeclared.has(callee) || (isClass && touched.has(callee));
  }
  return followsRework(a, b, setting);
}

/** A row may gain columns, unless one of them excuses it. */
function rowHolds(old: Check, now: Check, setting: Setting): boolean {
  const heldIn = (cell: string[]): string[] => (cell[1] === ':' && isName(cell[0] ?? '') ? cell.slice(2) : cell);
  let at = 0;
  const extra = now.operands.filter((cell) => {
    const wanted = old.operands[at];
    const isKept = wanted !== undefined && sameOperand(heldIn(wanted), heldIn(cell), setting);
    if (isKept) at++;
    return !isKept;
  });
  const excuses = (cell: string[]): boolean =>
    cell.some((token) => isName(token) && EXCUSE.test(token)) && !isEmptyValue(cell.slice(-1));
  return at === old.operands.length && !extra.some(excuses);
}

/** A flag set in a handler, or a failure after the call, are older ways to expect a throw. */
function replacesHandler(old: Check, now: Check, setting: Setting): boolean {
  const flag = old.relation === 'true' ? old.operands.flat().join('') : '';
  const isHandler = old.relation === 'fail' || (setting.old.reassigned.has(flag) && !setting.now.words.has(flag));
  return isHandler && now.relation.includes('throw') && !now.relation.startsWith('not');
}

/** Compares the claims as they are written, and then with their variables replaced by values.
 * Another variable under another relation is another assertion, unless its value says otherwise. */
function claimsAsMuch(old: Check, now: Check, isSame: Same): boolean {
  if (now.isCircular && !old.isCircular) return false;
  const holds = (a: Claim, b: Claim, alike: Same): boolean =>
    implies(b, a, alike) || (isUnordered(b.relation) && implies({ ...b, operands: b.operands.toReversed() }, a, alike));
  const isSmall = Math.max(old.operands.length, now.operands.length) <= MAX_OPERANDS;
  return (
    isSmall &&
    (holds(old, now, old.relation === now.relation ? isSame : same) ||
      holds({ ...old, operands: old.expanded }, { ...now, operands: now.expanded }, isSame))
  );
}

/** With nothing renamed. One assertion on a whole object can imply many on its parts. */
export const isImplied = (old: Check, now: Check): boolean => old.key !== now.key && claimsAsMuch(old, now, same);

export function stillHolds(old: Check, now: Check, setting: Setting): boolean {
  if (old.relation === 'row' || now.relation === 'row')
    return old.relation === now.relation && now.operands.length <= MAX_OPERANDS && rowHolds(old, now, setting);
  if (old.relation === 'call' && now.relation === 'call')
    return sameOperand(old.operands.flat(), now.operands.flat(), setting);
  return claimsAsMuch(old, now, (a, b) => sameOperand(a, b, setting)) || replacesHandler(old, now, setting);
}
