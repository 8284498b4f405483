import { type Static, Type } from '@sinclair/typebox';
import { List, OneOf, Text } from './common';

const Name = Type.Unsafe<string | number>({ type: ['string', 'number'] });

const Carried = Type.Object({ kind: OneOf(['manual', 'deferred', 'nice-to-have']), text: Text() });

const Batch = Type.Object({
  title: Text(),
  id: Type.Optional({ ...Name, description: 'What depends_on calls this batch; its position from 1 if unset' }),
  label: Type.Optional({ ...Name, description: 'Its name in output and commands, such as "2A"; the id if unset' }),
  status: OneOf(['pending', 'in_progress', 'complete'], { default: 'pending' }),
  depends_on: Type.Optional(Type.Array(Name, { description: 'Ids or labels; the batch before if unset' })),
  tasks: List(Text()),
  checklist: List(
    Type.Object({
      text: Text(),
      done: Type.Boolean({ default: false }),
      kind: OneOf(['task', 'criterion', 'manual', 'deferred', 'nice-to-have'], { default: 'task' }),
    }),
  ),
  criteria: List(Text()),
  checks: List(Text({ maxLength: 1000 }), {
    description: 'Commands that exit 0, from the root, once the batch is done',
  }),
  carried: List(Carried),
  files: List(Text()),
  verifies_only: Type.Optional(Type.Boolean({ description: 'It asks for checks and for no change' })),
  leaves_red: Type.Optional(Type.Boolean({ description: 'The gates will fail until a later batch' })),
  small: Type.Optional(Type.Boolean({ description: 'It may be done together with its neighbours' })),
  estimate_minutes: Type.Optional(Type.Number({ minimum: 0 })),
});

const PlanSchema = Type.Object(
  {
    title: Type.Optional(Text()),
    id: Type.Optional(Text()),
    implements: List(Text(), { description: 'The ids or paths of the documents that this plan carries out' }),
    mission: Type.String({ default: '' }),
    non_negotiables: List(Text()),
    out_of_scope: List(Text()),
    criteria: List(Text(), {
      description: 'Of the whole plan, for the review of the whole branch and else for the person',
    }),
    checks: List(Text({ maxLength: 1000 }), { description: 'Commands that exit 0 once every batch is done' }),
    carried: List(Carried),
    risks: List(Text()),
    open_questions: List(Text()),
    batch_sizing: Type.Object(
      {
        team_size: Type.Optional(Type.Number({ exclusiveMinimum: 0 })),
        sprint_weeks: Type.Optional(Type.Number({ exclusiveMinimum: 0 })),
      },
      { default: {} },
    ),
    batches: Type.Array(Batch, { minItems: 1 }),
  },
  { title: 'Elves plan', description: 'A plan as JSON or YAML. The output of `elves plan --json` fits it.' },
);

export default PlanSchema;
export type DataPlan = Static<typeof PlanSchema>;
