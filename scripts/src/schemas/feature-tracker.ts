import { type Static, Type } from '@sinclair/typebox';
import { OneOf, Text } from './common';
import { STATUSES } from './feature-statuses';

const Status = OneOf(STATUSES);
const Count = Type.Integer({ minimum: 0 });
const Day = Type.String({ pattern: '^\\d{4}-\\d{2}-\\d{2}$' });
const Paths = Type.Optional(Type.Array(Text()));
const Code = Type.String({ pattern: '^FR\\d+(\\.\\d+)*$' });

const FeatureSchema = Type.Recursive(
  (Self) =>
    Type.Object({
      name: Text(),
      status: Status,
      description: Type.Optional(Type.String()),
      phase: Type.Optional(Text({ description: 'The id of one of the phases' })),
      prd: Type.Optional(Text({ description: 'The key of one of the PRDs' })),
      implementation: Type.Optional(Type.Object({ files: Paths, tests: Paths, notes: Type.Optional(Type.String()) })),
      features: Type.Optional(Type.Record(Code, Self, { additionalProperties: false })),
    }),
  { $id: 'feature' },
);

const Tasks = Type.Array(
  Type.Object({ id: Text(), description: Text(), added: Type.Optional(Day), completed: Type.Optional(Day) }),
);

const FeatureTrackerSchema = Type.Object(
  {
    version: Text(),
    project: Type.String(),
    source_document: Text({ description: 'The requirements document that it was made from' }),
    last_updated: Day,
    phases: Type.Array(Type.Object({ id: Text(), name: Text(), status: Status })),
    features: Type.Record(Code, FeatureSchema, { additionalProperties: false }),
    prds: Type.Optional(
      Type.Record(Type.String(), Type.Object({ name: Text(), file: Type.Optional(Text()), status: Status })),
    ),
    tasks: Type.Optional(Type.Object({ in_progress: Tasks, pending: Tasks, completed: Tasks })),
    statistics: Type.Object(
      {
        total_features: Count,
        not_started: Count,
        in_progress: Count,
        partial: Count,
        complete: Count,
        blocked: Count,
        completion_percentage: Type.Number({ minimum: 0, maximum: 100 }),
      },
      { description: 'Counts of the features that have no parts' },
    ),
  },
  { title: 'Elves feature tracker', description: 'What `elves features init` writes. Other shapes are read too.' },
);

export default FeatureTrackerSchema;
export type Feature = Static<typeof FeatureSchema>;
export type FeatureTracker = Static<typeof FeatureTrackerSchema>;
