/** Manual, deferred and nice-to-have items never hold a batch open: they are carried to the person. */
export type ItemKind = 'task' | 'criterion' | 'manual' | 'deferred' | 'nice-to-have';

export type CarriedKind = Exclude<ItemKind, 'task' | 'criterion'>;

export interface PlanBatch {
  /** The position, from 1. */
  id: number;
  /** The plan's own name for it, such as "2A". */
  label: string;
  /** The label with the plan's word for a batch, such as "Phase 2A". Unset where the plan does not number them. */
  heading?: string;
  title: string;
  status: 'pending' | 'in_progress' | 'complete';
  /** The plan marks it skipped, deferred, optional or manual. Its status is then `complete`, so that it is not run. */
  set_aside?: boolean;
  depends_on: number[];
  /** False where the dependency is only the order in the plan. */
  depends_stated: boolean;
  /** Every box of the batch. */
  checklist: { text: string; done: boolean; kind: ItemKind }[];
  /** The required work and the acceptance criteria, with a box or without. */
  tasks: string[];
  criteria: string[];
  /** Verification commands that are fit to run: no placeholders, no servers. */
  checks: string[];
  /** Commands that were left out of `checks`. A `step` is part of the agent's work; the others are carried to the person. */
  not_run: { command: string; why: string; step?: boolean }[];
  carried: { kind: CarriedKind; text: string }[];
  files: string[];
  /** It asks for checks and for no change. */
  verifies_only?: boolean;
  /** The plan expects the build or the tests to fail until a later batch. */
  leaves_red?: boolean;
  /** Too little work for a contract and a review of its own. */
  small?: boolean;
  /** Lines such as "Implements: F-2", by which the feature tracker follows the run. */
  feature_lines?: string[];
  estimate_minutes?: number;
  /** Where the batch is written. `file` is absolute. */
  source: { file: string; line: number; end_line: number };
}

export interface Plan {
  /** The plan's main file, or its folder where it has only phase files. Absolute. */
  path: string;
  /** Every file that was read, the main one first. */
  files: string[];
  /** Requirements and design documents beside it, which are not read for batches. Absolute. */
  sibling_files: string[];
  title: string;
  /** From front matter: the plan's own id, the documents that it carries out, and the plans that it follows. */
  id?: string;
  implements: string[];
  extends: string[];
  /** The label of the PRD phase that it carries out. */
  phase?: string;
  mission: string;
  non_negotiables: string[];
  batch_sizing: { team_size?: number; sprint_weeks?: number };
  /** Criteria, verification commands and manual checks that belong to the whole plan and to no batch. */
  criteria: string[];
  checks: string[];
  not_run: PlanBatch['not_run'];
  carried: PlanBatch['carried'];
  risks: string[];
  out_of_scope: string[];
  open_questions: string[];
  /** In the unfinished part of the plan: files that it takes to exist, and slots that nobody filled. */
  citations: { file: string; line?: number }[];
  placeholders: { file: string; line: number; text: string }[];
  batches: PlanBatch[];
  waves: number[][];
  /** The messages of `notices`. */
  warnings: string[];
  notices: Notice[];
}

/**
 * Something that the person should know before the night. A run does not start on `unfilled`. `left-out` is work in no
 * batch, which the morning report repeats; `unrun` is commands outside the batches that nothing says to run.
 */
export interface Notice {
  kind:
    | 'unfilled'
    | 'unclosed'
    | 'set-aside'
    | 'open-boxes'
    | 'marked-done'
    | 'same-label'
    | 'left-out'
    | 'unrun'
    | 'dependency';
  message: string;
  /** The lines that it is about, where the message names only the first few. */
  lines?: { file: string; line: number }[];
}

export interface PlanOptions {
  /** Text that the batch headings begin with, for when the guess is wrong. */
  headings?: string;
}
