// Whether a changed assertion still claims as much as it did.
import { isLiteral, isName } from '../source/tree';
import type { Check, Unit } from './types';
import type { Vocabulary } from './vocabulary';

export interface Setting {
  old: Unit;
  now: Unit;
  vocabulary: Vocabulary;
  /** The names that the old test files declared and the new ones do not. */
  retiredInTests: Set<string>;
}

const VAGUE = /^(?:true|not null|not undefined|not empty)$/;
const EMPTY_VALUE = /^(?:false|False|null|nil|None|undefined|0|""|\[\]|\{\})$/;
const CONSTANT = /^\p{Lu}/u;
const ERROR_NAME = /^Err|(?:Error|Exception)$/;
const EXCUSE = /skip|xfail|ignore|disabled|err/i;
const INTERPOLATED = /\{(\w+)(?=[.}])/;
const STRUCTURE = /^(?:[()[\].,]|::)$/;

const same = (a: string[], b: string[]): boolean => a.length === b.length && a.every((token, i) => token === b[i]);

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
  const { retired, introduced, redeclared, touched } = vocabulary;
  if (ERROR_NAME.test(from) && !redeclared.has(from)) return false;
  if (retiredInTests.has(from) || (retired.has(from) && (introduced.has(to) || !CONSTANT.test(from)))) return true;
  const isSwapped = !now.words.has(from) && !old.words.has(to);
  return isSwapped && (isMember ? touched.has(from) && introduced.has(to) : !CONSTANT.test(from));
}

/** What is left of each list when their common beginning and end are taken away. */
function difference(a: string[], b: string[]): { start: number; removed: string[]; added: string[] } {
  let [start, end] = [0, 0];
  const shortest = Math.min(a.length, b.length);
  while (start < shortest && a[start] === b[start]) start++;
  while (start + end < shortest && a.at(-1 - end) === b.at(-1 - end)) end++;
  return { start, removed: a.slice(start, a.length - end), added: b.slice(start, b.length - end) };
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

function sameOperand(a: string[], b: string[], setting: Setting): boolean {
  const isMember = (i: number): boolean =>
    a[i - 1] === '.' || a[i - 1] === '::' || a[i + 1] === '(' || a[i + 1] === ':';
  if (a.length === b.length) {
    const isLongerWait = (i: number): boolean =>
      /timeout/i.test(a[i - 2] ?? '') && /^[:=]$/.test(a[i - 1] ?? '') && Number(b[i]) > Number(a[i]);
    return a.every(
      (token, i) => token === b[i] || isLongerWait(i) || isRenaming(token, b[i] ?? '', isMember(i), setting),
    );
  }
  if (same(unqualified(a, setting.old), b) || same(a, unqualified(b, setting.now))) return true;
  const { touched, retired, redeclared } = setting.vocabulary;
  const { start, removed, added } = difference(a, b);
  const edit = removed.length > 0 ? removed : added;
  const isArguments =
    edit[0] === ',' || edit.at(-1) === ',' || (a[start - 1] === '(' && a[start + removed.length] === ')');
  if (removed.length === 0 || added.length === 0) {
    // `state.count` became `count`, and `state` is gone.
    if (removed.length === 2 && removed[1] === '.' && a[start - 1] !== '.')
      return !setting.now.words.has(removed[0] ?? '');
    if (same(edit, ['(', ')'])) return touched.has(a[start - 1] ?? '');
    if (isArguments) return touched.has(calleeAt(a, start));
  }
  // The product's interface was reworked, and the same values go through the new one.
  const values = (tokens: string[]): string[] => tokens.filter((token) => !isName(token) && !STRUCTURE.test(token));
  const gone = removed.filter((token) => isName(token) && !b.includes(token));
  const isReworked = gone.some((name) => retired.has(name) || redeclared.has(name) || setting.retiredInTests.has(name));
  return (
    isReworked && !gone.some((name) => ERROR_NAME.test(name)) && b.some(isName) && same(values(removed), values(added))
  );
}

function sameOperands(a: string[][], b: string[][], setting: Setting): boolean {
  return a.length === b.length && a.every((operand, i) => sameOperand(operand, b[i] ?? [], setting));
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
    cell.some((token) => isName(token) && EXCUSE.test(token)) && !EMPTY_VALUE.test(cell.at(-1) ?? '');
  return at === old.operands.length && !extra.some(excuses);
}

function isStronger(old: Check, now: Check, setting: Setting): boolean {
  const kept = now.operands.filter((operand) => old.operands.some((other) => sameOperand(other, operand, setting)));
  const others = now.operands.filter((operand) => !kept.includes(operand));
  // A flag set in a handler, or a failure after the call, are older ways to expect a throw.
  const flag = old.relation === 'true' ? old.operands.flat().join('') : '';
  if (old.relation === 'fail' || (setting.old.reassigned.has(flag) && !setting.now.words.has(flag)))
    return now.relation.includes('throw') && !now.relation.startsWith('not');
  if (kept.length !== old.operands.length) return false;
  if (VAGUE.test(old.relation)) {
    const isDefinite = /^(?:strict )?equal$|^instance|^length$|^contain$|^match/.test(now.relation);
    return isDefinite && others.length > 0 && !others.some((operand) => EMPTY_VALUE.test(operand.join('')));
  }
  if (now.relation === `strict ${old.relation}`) return true;
  if (/^(?:contain|match object)$/.test(old.relation))
    return now.relation.endsWith('equal') && !now.relation.startsWith('not') && others.length === 0;
  const saysMore = `${now.relation} `.startsWith(`${old.relation} `);
  return (
    saysMore && /throw|called/.test(old.relation) && !old.relation.startsWith('not') && !others.flat().includes('0')
  );
}

const MAX_OPERANDS = 40;

export function stillHolds(old: Check, now: Check, setting: Setting): boolean {
  if (old.operands.length > MAX_OPERANDS || now.operands.length > MAX_OPERANDS) return false;
  if (old.relation === 'row' || now.relation === 'row')
    return old.relation === now.relation && rowHolds(old, now, setting);
  if (now.isCircular && !old.isCircular) return false;
  if (old.relation === now.relation) {
    if (old.relation === 'call') return sameOperand(old.operands.flat(), now.operands.flat(), setting);
    if (sameOperands(old.operands, now.operands, setting)) return true;
    if (old.relation.endsWith('equal') && sameOperands(old.operands, now.operands.toReversed(), setting)) return true;
  }
  return isStronger(old, now, setting);
}

export const literalsOf = (tokens: Iterable<string>): string[] => [...tokens].filter(isLiteral);
