import { type Static, Type } from '@sinclair/typebox';
import { gateSettings } from './settings/gates';
import { gitSettings } from './settings/git';
import { githubSettings } from './settings/github';
import { laneSettings } from './settings/lanes';
import { proofSettings } from './settings/proof';
import { recordSettings } from './settings/records';
import { supervisorSettings } from './settings/supervisor';

const ConfigSchema = Type.Object(
  {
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
    integrity: Type.Object(
      { strict: Type.Boolean({ default: false, description: 'No finding can be waived' }) },
      { default: {} },
    ),
    ...gitSettings,
    ...proofSettings,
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
