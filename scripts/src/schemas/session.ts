import { type Static, Type } from '@sinclair/typebox';
import { Batch, GateProof, Judgement, Landmark, Spend } from './batch';
import { List, OneOf, OrNull } from './common';
import { answerFields, PullRequestPlace } from './pull-request';

const Str = Type.String();
const BatchId = OrNull(Type.Integer());
const Flag = Type.Boolean({ default: false });

const Note = Type.Object({
  at: Str,
  kind: OneOf(['decision', 'deviation', 'discovery', 'learning', 'instruction', 'progress', 'scout', 'proposal']),
  text: Str,
  batch: BatchId,
});

const RunEvent = Type.Object(
  {
    at: Str,
    kind: Str,
    text: Str,
    batch: BatchId,
    until: Type.Optional(Type.String({ description: 'When a wait is to end' })),
  },
  { description: 'Something that the tools saw; a note is something that the agent said' },
);

const Waiver = Type.Object({
  at: Str,
  batch: BatchId,
  kind: OneOf(['gate', 'integrity']),
  covers: Type.Array(Type.Object({ id: Str, text: Str }), { description: 'The gate by name, or the findings by id' }),
  grounds: OneOf(['red-at-start', 'flaky', 'plan', 'instruction']),
  why: Str,
  quote: Type.Optional(Str),
  failures: List(Str, { description: 'For a gate: the failing tests that it excuses' }),
  failed_count: Type.Optional(Type.Number()),
});

const ReviewComment = Type.Object({
  id: Type.Union([Str, Type.Number()]),
  type: Type.String({ default: '' }),
  source: Type.String({ default: '' }),
  batch: BatchId,
  cycle: Type.Integer({ default: 1 }),
  summary: Type.String({ default: '' }),
  disposition: Type.String({ default: '' }),
  fix_commit: OrNull(Str),
  reason: OrNull(Str),
  ...answerFields,
});

const Interlude = Type.Object(
  {
    at: Str,
    kind: OneOf(['entropy', 'scout', 'ready']),
    summary: Str,
    item: Type.Optional(Type.String({ description: "A scout item's id" })),
    left: Type.Optional(Type.Boolean({ description: 'The scout item was left for the person' })),
    batches_complete: Type.Integer(),
    content: Str,
    gates: List(GateProof),
    files: List(Str, { description: 'Changed here, under the gates but with no recorded review' }),
  },
  { description: 'Proved work between batches' },
);

const SessionSchema = Type.Object(
  {
    format: Type.Literal(1),
    session_id: Type.String({ pattern: '^[\\w][\\w.-]*$' }),
    state: OneOf(['running', 'paused', 'stopped', 'finishing', 'finished']),
    title: Str,
    branch: Str,
    default_branch: Str,
    remote: OrNull(Str),
    local: Flag,
    guided: Flag,
    no_commit: Flag,
    strict: Flag,
    run_mode: OneOf(['finite', 'open-ended']),
    started_at: Str,
    budget_from: Type.String({ description: 'When the present deadline was set' }),
    deadline: OrNull(Str),
    checkpoints: List(Str, { description: 'Times still to come at which to push and notify' }),
    ended_at: OrNull(Str),
    plan_path: Str,
    plan_files: List(Str),
    plan_headings: Type.Optional(Str),
    plan_hash: Str,
    plan_blobs: List(Str, { description: 'The plan as the person wrote it, which waivers must quote' }),
    survival_guide_path: Str,
    execution_log_path: Str,
    pr_number: OrNull(Type.Integer()),
    pr_url: OrNull(Str),
    pr_node: PullRequestPlace,
    base_commit: Str,
    set_aside: Type.Record(Str, Str, {
      default: {},
      description: "The person's untracked files, each with its size, time and hash",
    }),
    earlier_batch_seconds: List(Type.Number()),
    constitution: OrNull(
      Type.Object({ path: Str, unfilled: Flag, intentions: List(Type.Object({ id: Str, text: Str })) }),
    ),
    risks: List(Str, { description: "The plan's own, to be weighed again before the merge" }),
    baseline: List(GateProof),
    proved: Landmark,
    batches: List(Batch),
    interludes: List(Interlude),
    judgements: List(Judgement, { description: 'Verdicts given outside a batch' }),
    review_comments: List(ReviewComment),
    waivers: List(Waiver),
    flakes: List(Type.Object({ at: Str, batch: BatchId, gate: Str, content: Str, failures: List(Str) })),
    notes: List(Note),
    events: List(RunEvent),
    spend: Type.Optional({ ...Spend, description: 'What agents have used outside any batch' }),
    outcome: OrNull(Type.Object({ ready: Type.Boolean(), reasons: List(Str) })),
    revision: Type.Integer({ default: 0 }),
    checksum: Type.Optional(Type.String({ description: 'SHA-256 of the rest, by which an edit is noticed' })),
  },
  { title: 'An Elves session', description: 'Written only by Elves. Keys that it does not know are kept.' },
);

export default SessionSchema;
export type Session = Static<typeof SessionSchema>;
export type Interlude = Static<typeof Interlude>;
export type Note = Static<typeof Note>;
export type ReviewComment = Static<typeof ReviewComment>;
export type RunEvent = Static<typeof RunEvent>;
export type Waiver = Static<typeof Waiver>;
