// The parts of the session that describe a batch and its proof.
import { type Static, Type } from '@sinclair/typebox';
import { Amendment } from './amendment';
import { batchBranchFields } from './branch';
import { List, OneOf, OrNull } from './common';
import { Challenge } from './evidence';
import { STATUSES } from './feature-statuses';
import { GateProof } from './gate-proof';
import { batchReviewFields } from './review-record';
import { Scope } from './scope';
import { Spend } from './supervision';

const Str = Type.String();

export const ProvedPoint = Type.Object(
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

const Criterion = Type.Object({
  id: Str,
  text: Str,
  check: Type.Optional(Str),
  from: OneOf(['plan', 'agent']),
  batch: Type.Optional(
    Type.String({ description: 'The label of the batch that it is from, where that is done together with this one' }),
  ),
  written: Type.Optional(
    Type.Object({ text: Str, check: Type.Optional(Str) }, { description: 'What it was before an amendment' }),
  ),
});

const Contract = Type.Object({
  behaviors: List(Str),
  build_on: List(Str),
  criteria: List(Criterion),
  try_it: List(Str),
  refactor: Type.Optional(Type.Boolean()),
});

const Phase = Type.Object({
  name: OneOf(['contract', 'implement', 'validate', 'review', 'judge', 'waiting', 'ended']),
  at: Str,
});

export const Batch = Type.Object({
  id: Type.Integer({ minimum: 1 }),
  label: Str,
  name: Str,
  status: OneOf(['pending', 'in_progress', 'complete', 'blocked', 'skipped']),
  commit: OrNull(Str),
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
  base: Type.Optional(ProvedPoint),
  start: Type.Optional(Type.Object({ commit: Str, content: Str })),
  phases: List(Phase),
  spend: Type.Optional(Spend),
  contract: Type.Optional(Contract),
  amendments: List(Amendment),
  together: List(Type.Integer(), { description: 'Later batches that share its contract, review and proof' }),
  done_with: Type.Optional(Type.Integer({ description: 'The batch whose contract, review and proof it shared' })),
  dropped: Type.Optional(Type.Boolean({ description: 'Skipped because the person had it taken out' })),
  feedback: List(Str, { description: 'The comments and checks that it was made to answer' }),
  takes_out: Type.Optional(Type.Integer({ description: 'The dropped batch whose work it is to remove' })),
  restore: Type.Optional(
    Type.Object(
      { from: Str, ref: Str },
      { description: 'Kept work, and the commit it began from, to put back when it starts' },
    ),
  ),
  challenge: Type.Optional(Challenge),
  evidence_budget: Type.Optional(Type.Number({ description: 'Seconds for its experiments, after `challenge --more`' })),
  ...batchBranchFields,
  ...batchReviewFields,
  proof: OrNull(
    Type.Object(
      {
        content: Str,
        gates: List(GateProof),
        checks: List(GateProof),
        files: List(Str),
        unread_tests: Type.Optional(
          Type.Array(Type.Object({ file: Str, reason: Str }), {
            description: 'Changed test files that could not be compared with their old form',
          }),
        ),
      },
      { description: 'Null for a complete batch that was done before Elves kept its bookkeeping' },
    ),
  ),
});

export type Batch = Static<typeof Batch>;
export type Criterion = Static<typeof Criterion>;
export type ProvedPoint = Static<typeof ProvedPoint>;
export type PhaseName = Static<typeof Phase>['name'];
