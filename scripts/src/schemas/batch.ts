// The parts of the session that describe a batch and its proof.
import { type Static, Type } from '@sinclair/typebox';
import { List, OneOf, OrNull } from './common';
import { STATUSES } from './feature-statuses';
import { ReviewFinding } from './review';
import { Verdict } from './verdicts';

const Str = Type.String();

export const GateProof = Type.Object({
  name: Str,
  kind: Str,
  command: Str,
  status: OneOf(['passed', 'failed', 'waived']),
  at: Type.Optional(Str),
  seconds: Type.Optional(Type.Number()),
  totals: Type.Optional(
    Type.Object({ total: Type.Number(), passed: Type.Number(), failed: Type.Number(), skipped: Type.Number() }),
  ),
  failures: Type.Optional(Type.Array(Str)),
});

export const Landmark = Type.Object(
  {
    commit: Str,
    content: Str,
    gates: Type.Record(Str, Str, { default: {}, description: "A hash of each gate's commands, by name" }),
    tests_run: Type.Record(Str, Type.Number(), {
      default: {},
      description: "The runner's count, by a hash of the command",
    }),
  },
  { description: 'Content that was proved, which later work is compared with' },
);

const Criterion = Type.Object({ id: Str, text: Str, check: Type.Optional(Str), from: OneOf(['plan', 'agent']) });

const Contract = Type.Object({
  behaviors: List(Str),
  build_on: List(Str),
  criteria: List(Criterion),
  try_it: List(Str),
});

const Review = Type.Object({
  at: Str,
  by: Str,
  content: Str,
  findings: List(ReviewFinding),
  criteria: List(Type.Object({ id: Str, text: Str, met: Type.Boolean(), evidence: Str })),
  docs_current: Type.Boolean(),
});

export const Judgement = Type.Object({ at: Str, by: Str, content: Str, verdicts: List(Verdict) });

const Scope = Type.Object(
  {
    tasks: List(Str),
    criteria: List(Str),
    checks: List(Str),
    files: List(Str),
    carried: List(Type.Object({ kind: Str, text: Str })),
    estimate_minutes: Type.Optional(Type.Number()),
    prompt_file: Type.Optional(Type.String({ description: "The person's further instructions for it" })),
    source: Type.Optional(Type.String({ description: 'Where the plan says it, as FILE:FIRST-LAST' })),
  },
  { default: {}, description: 'What the plan asks of the batch' },
);

const Phase = Type.Object({
  name: OneOf(['contract', 'implement', 'validate', 'review', 'judge', 'waiting', 'ended']),
  at: Str,
});

export const Spend = Type.Object(
  {
    cost_usd: Type.Optional(Type.Number({ description: 'Left out where the host reports no cost' })),
    input_tokens: Type.Number({ description: 'Cached ones included' }),
    output_tokens: Type.Number(),
    invocations: Type.Integer(),
  },
  { description: 'What the agents that `elves run` started have used, as their hosts reported it' },
);

const Lane = Type.Object(
  {
    branch: Type.String({ pattern: '^elves-lanes/\\w[\\w.-]*$' }),
    stage: OneOf(['working', 'proved', 'joining']),
    fork: Type.String({ description: "The commit of the run's branch that it began from" }),
    proof: Type.Optional(
      Type.Object(
        { commit: Str, content: Str, tests_lost: Type.Record(Str, Type.Number()) },
        { description: 'What was proved in the lane, and the waived falls in its test counts' },
      ),
    ),
    merged: Type.Optional(Type.String({ description: 'The content as git joined it, if nothing conflicted' })),
    idle_jobs: Type.Optional(Type.Integer({ description: 'Workflow jobs given the lane since its last commit' })),
    record: Type.Optional(Type.String({ description: "The last commit of such a job's record that was taken in" })),
  },
  { description: 'The worktree of a batch that runs beside others' },
);

export const Batch = Type.Object({
  id: Type.Integer({ minimum: 1 }),
  label: Str,
  name: Str,
  status: OneOf(['pending', 'in_progress', 'complete', 'blocked', 'skipped']),
  commit: OrNull(Str),
  rollback_tag: OrNull(Str),
  started_at: OrNull(Str),
  completed_at: OrNull(Str),
  plan_position: OrNull(Type.Integer({ description: 'Its place in the plan; the parts of a split batch share one' })),
  depends_on: List(Type.Integer()),
  depends_stated: Type.Boolean({ default: false }),
  scope: Scope,
  ticked: Type.Boolean({ default: false, description: 'Whether the plan shows it as done' }),
  features_before: Type.Optional(
    Type.Record(Str, OneOf(STATUSES), { description: 'The features that it marked in the tracker, and what each was' }),
  ),
  attempts: Type.Integer({ default: 0 }),
  reason: Type.Optional(Type.String({ description: 'Why it is blocked or skipped' })),
  kept_refs: List(Str, { description: 'Refs that hold work which was taken out of the branch' }),
  base: Type.Optional(Landmark),
  start: Type.Optional(Type.Object({ commit: Str, content: Str })),
  lane: Type.Optional(Lane),
  phases: List(Phase),
  spend: Type.Optional(Spend),
  contract: Type.Optional(Contract),
  reviews: List(Review),
  judgements: List(Judgement),
  proof: OrNull(
    Type.Object(
      { content: Str, gates: List(GateProof), checks: List(GateProof), files: List(Str) },
      { description: 'Null for a complete batch that was done before Elves kept its books' },
    ),
  ),
});

export type Batch = Static<typeof Batch>;
export type Criterion = Static<typeof Criterion>;
export type GateProof = Static<typeof GateProof>;
export type Judgement = Static<typeof Judgement>;
export type Landmark = Static<typeof Landmark>;
export type Lane = Static<typeof Lane>;
export type PhaseName = Static<typeof Phase>['name'];
export type Review = Static<typeof Review>;
export type Spend = Static<typeof Spend>;
