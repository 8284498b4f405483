import type { Fingerprint, GateOverride } from '../schemas/gate-proof';
import type { GateKind } from '../schemas/settings/gates';

export type GateOrigin = 'discovered' | 'contract' | GateOverride['by'];

export interface Gate {
  name: string;
  kind: GateKind;
  /** Shell source, run from the repository's root. */
  command: string;
  /** The folder that the command changes to, for a project or a part that is not at the root. */
  folder?: string;
  /** Where it came from, for people: "package.json: scripts.test". */
  source: string;
  origin?: GateOrigin;
  /** Its script hides its own exit status. */
  cannot_fail?: boolean;
  /** It failed before any work, so a chain of checks is run to its end. */
  began_red?: boolean;
  batch_command?: string;
  timeout_seconds: number;
  independent?: boolean;
  server?: { command: string; url: string };
}

/** What the test runner itself counted. */
export interface Totals {
  total: number;
  passed: number;
  failed: number;
  skipped: number;
}

/** What is known of one gate's command on one content id. */
export interface GateResult {
  name: string;
  kind: GateKind;
  command: string;
  /** `changed`: the content changed while it ran, so it earned no receipt. `unrun`: never asked of this content. */
  status: 'passed' | 'failed' | 'changed' | 'running' | 'unrun';
  at?: string;
  seconds?: number;
  log?: string;
  /** The part of a failure's output that matters, redacted. */
  excerpt?: string;
  exit_code?: number;
  timed_out?: boolean;
  /** What changed while it ran. A failed gate can have these too. */
  changed_files?: string[];
  /** Those of `changed_files` that git does not track. */
  untracked_files?: string[];
  /** It has both failed and passed on this content. */
  flaky?: boolean;
  /** How many runs in a row, on any content, ended in this same failure. */
  repeats?: number;
  totals?: Totals;
  /** The failing tests, where the runner names them. */
  failures?: string[];
  fingerprint?: Fingerprint;
  /** A program that it needs is missing. */
  cannot_run?: boolean;
  /** Its command is a chain of checks, and those after the failure did not run. */
  cut_short?: boolean;
  /** This call ran nothing: the result is an earlier one, on the same content. */
  reused?: boolean;
  /** The gate whose script ran this one's command, and passed. */
  within?: string;
  /** Untracked files that it wrote, which are now kept out of the content and of commits. */
  made_files?: string[];
  /** Tracked files that it rewrote, and that were put back. */
  restored_files?: string[];
  /** For `unrun`: the content on which it last passed. */
  passed_on?: string;
  /** For `unrun`: a preview or smoke gate that was held back because a local gate did not pass. */
  held_back?: boolean;
}
