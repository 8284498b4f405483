export type FindingKind =
  | 'test-deleted'
  | 'test-skipped'
  | 'test-focused'
  | 'assertion-removed'
  | 'assertion-changed'
  | 'assertion-unreachable'
  | 'timeout-shortened'
  | 'snapshot-rewritten'
  | 'gate-weakened'
  | 'test-count-fell'
  | 'constitution-changed'
  | 'unreadable';

/**
 * What a finding is evidence of, which decides what can clear it.
 * `weakened`: less is proved. `changed`: something else is expected, and not plainly less.
 * `removed-with-code`: what was tested went in the same change.
 */
export type Nature = 'weakened' | 'changed' | 'removed-with-code';

/** One place where the tests or gates prove less than they did, or something else. `message` reads on from `file:line`. */
export interface Finding {
  id: string;
  kind: FindingKind;
  nature: Nature;
  file: string;
  line: number;
  message: string;
  /** The part that changed. One side is empty where something was only added or only taken out. */
  before?: string;
  after?: string;
  /** The product's names that went with it. */
  gone?: string[];
  /** The words that went, each after `-`, and that came, each after `+`. Edits are compared by these. */
  edit?: string[];
}

/** Findings as they are shown: many edits of one kind are one, which has its own id and the place of the first. */
export type GroupedFinding = Omit<Finding, 'edit'> & { members?: Pick<Finding, 'id' | 'file' | 'line' | 'message'>[] };

/** A changed test file that was not compared, or not all of it. `reason` reads on from its name. */
export interface Unread {
  file: string;
  reason: string;
}

export interface Comparison {
  findings: Finding[];
  unread: Unread[];
}

/** A finding before it has its id. `identity` tells it from others in its file, and holds no line number. */
export type Weakening = Omit<Finding, 'id' | 'nature'> & { nature?: Nature; identity: string[] };
