import type { Totals } from '../gates/types';
import { shortId } from '../system/hash';

/** A command that may notice a change: a test gate, or a check of the contract. */
export interface Suite {
  name: string;
  kind: 'gate' | 'check';
  /** Shell source, run from the repository's root. */
  command: string;
  timeoutSeconds: number;
  /** How it went in the person's own folder, on the new content. The copy must do as well. */
  original?: { isGreen: boolean; seconds: number; totals?: Totals; failures?: string[] };
}

/** All that decides the experiments' result. Plain JSON. */
export interface Order {
  /** The trees, or commits, before and after the change. */
  base: string;
  head: string;
  suites: Suite[];
  /** The build gates' commands, for tests that load what was built. */
  builds: string[];
  /** Test gates that the experiments cannot use, by name. */
  unused: string[];
  /** The project's folder, where that is not the repository's root. */
  folder?: string;
  /** What the author says of the change. Outside a run nobody has said. */
  claim: 'behaviour' | 'refactor' | 'unknown';
  /** Changed files that are no part of the work. */
  excluded: string[];
  /** Untracked files that `head` lacks and the tests may need. */
  extras: string[];
  budgetSeconds?: number;
}

/** The new content with some files otherwise: their text, or null for "as before the change". */
export type Variant = Map<string, string | null>;

/** The same for two orders that must give the same result. How long a gate took does not matter. */
export const keyOf = ({ suites, ...rest }: Order): string =>
  shortId(JSON.stringify([rest, suites.map(({ name, command, original }) => [name, command, original?.isGreen])]));
