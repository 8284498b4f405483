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

/** One way in which the tests or gates prove less than they did. `message` reads on from `file:line`. */
export interface Finding {
  id: string;
  kind: FindingKind;
  file: string;
  line: number;
  message: string;
}

/** A finding before it has its id. `identity` tells it from others in its file, and holds no line number. */
export type Weakening = Omit<Finding, 'id'> & { identity: string[] };
