import type { Mark } from '../languages/language';

/** What an assertion claims, in terms that its spelling and its library do not affect. */
export interface Claim {
  /** Such as `equal` or `not contain`; `row` for a case in a table and `call` for a helper that asserts. */
  relation: string;
  operands: string[][];
  /** For `true`: whether only that very value passes, or anything truthy. Undefined where that is not known. */
  precision?: 'exact' | 'loose';
  /** The terms of `a or b`. */
  options?: Claim[];
}

/** What stands between the start of a test and a statement in it. */
export interface Reach {
  /** How many conditions, early returns and handlers there are. */
  obstacles: number;
  /** The nearest, in words. */
  nearest: string;
  never: boolean;
}

export interface Check extends Claim {
  line: number;
  /** As written, on one line. */
  text: string;
  reach: Reach;
  /** It compares a value with itself. */
  isCircular: boolean;
  /** The operands, with the test's variables replaced by their values. */
  expanded: string[][];
  /** The claim as one string. */
  key: string;
  expandedKey: string;
}

export interface Timeout {
  name: string;
  amount: number;
  text: string;
  line: number;
}

/** A test, or something around tests. A file is the suite with no parent. */
export interface Unit {
  kind: 'test' | 'suite' | 'helper';
  name: string;
  file: string;
  line: number;
  parent?: Unit;
  marks: Mark[];
  checks: Check[];
  timeouts: Timeout[];
  /** The body's tokens; empty for a suite. */
  tokens: string[];
  words: Set<string>;
  /** Variables whose value depends on what ran, such as counters and flags. */
  reassigned: Set<string>;
  /** The value that each variable had last. */
  variables: Map<string, string[]>;
}

/** Whether an old operand and a new one are the same thing. */
export type Same = (old: string[], now: string[]) => boolean;
