// What the session keeps of the plan.
import { type Static, Type } from '@sinclair/typebox';
import { List } from './common';

const Str = Type.String();

export const Scope = Type.Object(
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

export const planFields = {
  plan_path: Str,
  plan_files: List(Str),
  plan_headings: Type.Optional(Str),
  plan_hash: Str,
  plan_blobs: List(Str, { description: 'The plan as the person wrote it, which waivers must quote' }),
  risks: List(Str, { description: "The plan's own, to be weighed again before the merge" }),
};

export type Scope = Static<typeof Scope>;
