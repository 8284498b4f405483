// Values that are written out in a test, read from their tokens.
import { isLiteral, isName } from '../source/groups';

const EMPTY = /^(?:false|False|null|nil|None|undefined|0|""|\[\]|\{\})$/;
const NUMBER = /^-?\d[\d.e+-]*$/;
const MAX_TOKENS = 400;

export const literalsOf = (tokens: Iterable<string>): string[] => [...tokens].filter(isLiteral);

export const calleesOf = (tokens: string[]): string[] =>
  tokens.filter((token, i) => isName(token) && tokens[i + 1] === '(');

export const isEmptyValue = (value: string[]): boolean => EMPTY.test(value.join(''));

export const numberOf = (value: string[]): number =>
  NUMBER.test(value.join('')) ? Number(value.join('')) : Number.NaN;

export const stringOf = ([token, more]: string[]): string | undefined =>
  token?.startsWith('"') && !more ? token.slice(1, -1) : undefined;

/** The position of the bracket that closes the one at `from`. */
export function closingOf(tokens: string[], from: number): number {
  let [at, depth] = [from, 0];
  for (; at < Math.min(tokens.length, from + MAX_TOKENS); at++) {
    depth += Number('([{'.includes(tokens[at] ?? '')) - Number(')]}'.includes(tokens[at] ?? ''));
    if (depth <= 0) break;
  }
  return at;
}

/** The items of a value that is one pair of the brackets given. */
export function itemsOf(value: string[], brackets = '[('): string[][] | undefined {
  if (value.length < 2 || !brackets.includes(value[0] ?? '') || closingOf(value, 0) !== value.length - 1)
    return undefined;
  const items: string[][] = [];
  for (let [at, start] = [1, 1]; at < value.length; at = closingOf(value, at) + 1) {
    if (value[at] !== ',' && at < value.length - 1) continue;
    if (at > start) items.push(value.slice(start, at));
    start = at + 1;
  }
  return items.some(([first]) => first === '...' || first?.startsWith('*')) ? undefined : items;
}

/** The fields of an object or a dictionary. */
export function fieldsOf(value: string[]): Map<string, string[]> | undefined {
  const items = itemsOf(value, '{');
  if (!items?.every((item) => item.length === 1 || item[1] === ':')) return undefined;
  return new Map(items.map(([key = '', , ...held]) => [key, held.length > 0 ? held : [key]]));
}

/** What a path such as `.lines[0].name` leads to. */
export function partOf(value: string[] | undefined, path: string[]): string[] | undefined {
  const [step, key = '', closing] = path;
  if (!value || !step) return value;
  const items = itemsOf(value, '[');
  if (step === '[' && closing === ']') return partOf(items?.[Number(key)], path.slice(3));
  if (step !== '.') return undefined;
  const size = (items ?? stringOf(value))?.length;
  return partOf(key === 'length' && size !== undefined ? [String(size)] : fieldsOf(value)?.get(key), path.slice(2));
}
