import { show } from '../source/groups';
import type { Timeout } from './types';

const TIMEOUT_NAME = /timeout/i;
const BETWEEN =
  /^(?:[(:=,.]|:=|::|value|ofSeconds|ofMillis|Duration|from_secs|from_millis|seconds|ctx|context|Background|\))$/;
const UNITS: [RegExp, number][] = [
  [/^(?:Second|SECONDS|seconds?|ofSeconds|from_secs)$/, 1000],
  [/^(?:Minute|MINUTES|minutes?)$/, 60_000],
];
const AMOUNT_PART = /^(?:\d.*|[*.]|time|Millisecond|Second|Minute|seconds?|minutes?)$/;

/** The time limits that a statement sets: a name with "timeout" in it, then an amount. */
export function timeoutsIn(tokens: string[], line: number): Timeout[] {
  return tokens.flatMap((name, at) => {
    if (name.startsWith('"') || !TIMEOUT_NAME.test(name)) return [];
    const rest = tokens.slice(at + 1, at + 20);
    const start = rest.findIndex((token) => !BETWEEN.test(token));
    if (!/^\d/.test(rest[start] ?? '') || rest[0] === ',' || rest[0] === ')') return [];
    const end = rest.findIndex((token, i) => i > start && !AMOUNT_PART.test(token));
    const parts = rest.slice(0, end < 0 ? undefined : end);
    const factorOf = (token: string): number =>
      /^\d/.test(token) ? Number(token) : (UNITS.find(([unit]) => unit.test(token))?.[1] ?? 1);
    // Runners take a limit of 0 to mean none.
    const amount = parts.reduce((product, token) => product * factorOf(token), 1) || Number.POSITIVE_INFINITY;
    return [{ name, amount, text: show(parts.slice(start)), line }];
  });
}
