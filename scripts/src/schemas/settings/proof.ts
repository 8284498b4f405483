import { Type } from '@sinclair/typebox';

export const proofSettings = {
  proof: Type.Object(
    {
      strict: Type.Boolean({ default: false, description: 'A batch completes only with full evidence' }),
      budget_seconds: Type.Optional(
        Type.Number({
          minimum: 0,
          description: 'Time for the experiments; 0 runs none. If unset, three times the test gate or a minute',
        }),
      ),
    },
    { default: {} },
  ),
};
