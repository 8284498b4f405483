import { type Static, Type } from '@sinclair/typebox';
import { OneOf, Text } from './common';
import { gateSettings } from './settings/gates';
import { githubSettings } from './settings/github';
import { laneSettings } from './settings/lanes';
import { recordSettings } from './settings/records';
import { supervisorSettings } from './settings/supervisor';

const ConfigSchema = Type.Object(
  {
    default_branch: Type.Optional(
      Text({ description: 'The branch that Elves never commits to; found from git if unset' }),
    ),
    batch_sizing: Type.Object(
      {
        team_size: Type.Number({ exclusiveMinimum: 0, default: 4 }),
        sprint_weeks: Type.Number({ exclusiveMinimum: 0, default: 2 }),
      },
      { default: {} },
    ),
    budget_hours: Type.Number({ exclusiveMinimum: 0, default: 8, description: 'The length of a run without --until' }),
    entropy_every: Type.Integer({ minimum: 0, default: 3, description: 'Batches between entropy checks; 0 for none' }),
    explain_before_batch: Type.Boolean({
      default: false,
      description: 'The agent states its approach before each batch',
    }),
    commit: Type.Object({ style: OneOf(['progress', 'conventional'], { default: 'progress' }) }, { default: {} }),
    integrity: Type.Object(
      { strict: Type.Boolean({ default: false, description: 'No finding can be waived' }) },
      { default: {} },
    ),
    cleanup: Type.Object({ keep_plan: Type.Boolean({ default: true }) }, { default: {} }),
    ...gateSettings,
    ...githubSettings,
    ...laneSettings,
    ...recordSettings,
    ...supervisorSettings,
  },
  { title: 'Elves settings', description: 'Keys that begin with _ are comments.' },
);

export default ConfigSchema;
export type Settings = Static<typeof ConfigSchema>;
