import { type Static, Type } from '@sinclair/typebox';
import { Amendment } from './amendment';
import { Batch, ProvedPoint } from './batch';
import { branchFields } from './branch';
import { List, OneOf, OrNull } from './common';
import { RunEvent } from './event';
import { GateProof, gateFields } from './gate-proof';
import { answerFields, pullRequestFields } from './pull-request';
import { reviewFields } from './review-record';
import { revisionFields } from './revision';
import { planFields } from './scope';
import { supervisionFields } from './supervision';

const Str = Type.String();
const BatchId = OrNull(Type.Integer());
const Flag = Type.Boolean({ default: false });

const Note = Type.Object({
  at: Str,
  kind: OneOf(['decision', 'deviation', 'discovery', 'learning', 'instruction', 'progress', 'scout', 'proposal']),
  text: Str,
  batch: BatchId,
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
    range: Type.Optional(Type.String({ description: 'The commits that changed them, as FROM..TO' })),
  },
  { description: 'Proved work between batches' },
);

const SessionSchema = Type.Object(
  {
    format: Type.Literal(2),
    session_id: Type.String({ pattern: '^[\\w][\\w.-]*$' }),
    state: OneOf(['running', 'paused', 'stopped', 'finishing', 'finished']),
    title: Str,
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
    survival_guide_path: Str,
    execution_log_path: Str,
    earlier_batch_seconds: List(Type.Number()),
    constitution: OrNull(
      Type.Object({ path: Str, unfilled: Flag, intentions: List(Type.Object({ id: Str, text: Str })) }),
    ),
    proved: ProvedPoint,
    batches: List(Batch),
    interludes: List(Interlude),
    review_comments: List(ReviewComment),
    notes: List(Note),
    events: List(RunEvent),
    amendments: List(Amendment, { description: "To the plan's own checks, which belong to no batch" }),
    ...revisionFields,
    ...branchFields,
    ...planFields,
    ...gateFields,
    ...reviewFields,
    ...pullRequestFields,
    ...supervisionFields,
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
