// What the session keeps of the plan.
import { type Static, Type } from '@sinclair/typebox';
import { List, OneOf } from './common';

const Str = Type.String();
const Carried = Type.Object({ kind: Str, text: Str });

export const Scope = Type.Object(
  {
    tasks: List(Str),
    criteria: List(Str),
    checks: List(Str),
    files: List(Str),
    carried: List(Carried),
    heading: Type.Optional(Type.String({ description: 'What the plan calls it, such as "Phase 1"' })),
    verifies_only: Type.Optional(Type.Boolean({ description: 'It asks for checks and for no change' })),
    leaves_red: Type.Optional(Type.Boolean({ description: 'The plan expects the gates to fail until a later batch' })),
    small: Type.Optional(Type.Boolean({ description: 'Too little work for a contract and a review of its own' })),
    estimate_minutes: Type.Optional(Type.Number()),
    prompt_file: Type.Optional(Type.String({ description: "The person's further instructions for it" })),
    source: Type.Optional(Type.String({ description: 'Where the plan says it, as FILE:FIRST-LAST, for people' })),
    feature_lines: Type.Optional(Type.Array(Str, { description: 'Its lines that name the features that it builds' })),
  },
  { default: {}, description: 'What the plan asks of the batch' },
);

const Dropped = Type.Object({
  kind: OneOf(['batch', 'task', 'criterion', 'check']),
  batch: Type.String({ description: "The batch's name; empty for what belonged to the whole plan" }),
  text: Str,
});

const RecordDuty = OneOf([
  'prd',
  'plan',
  'execution-report',
  'tracker',
  'read-learnings',
  'save-learnings',
  'gaps',
  'gap-issues',
]);

export const planFields = {
  plan_path: Str,
  plan_files: List(Str),
  plan_headings: Type.Optional(Str),
  plan_hash: Str,
  plan_blobs: List(Str, { description: 'The plan as the person wrote it, which waivers must quote' }),
  plan_checks: List(Str, { description: 'Commands that belong to the whole plan, which `ready` runs' }),
  plan_carried: List(Carried, { description: 'What the plan leaves to the person, outside any batch' }),
  plan_criteria: List(Str, {
    description: "The whole plan's, for the review of the whole branch and else for the person",
  }),
  plan_dropped: List(Dropped, { description: 'What edits took out of the plan during the run, and did not put back' }),
  sibling_files: List(Str, { description: 'The requirements and design that the plan carries out' }),
  failed_records: List(RecordDuty, { description: 'The records that could not be kept up, each reported once' }),
  risks: List(Str, { description: "The plan's own, to be weighed again before the merge" }),
};

export type Scope = Static<typeof Scope>;
export type Dropped = Static<typeof Dropped>;
export type RecordDuty = Static<typeof RecordDuty>;
