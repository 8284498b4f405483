// What the session keeps for `elves run`.
import { type Static, Type } from '@sinclair/typebox';

export const Spend = Type.Object(
  {
    cost_usd: Type.Optional(Type.Number({ description: 'Left out where the host reports no cost' })),
    input_tokens: Type.Number({ description: 'Cached ones included' }),
    output_tokens: Type.Number(),
    invocations: Type.Integer(),
  },
  { description: 'What the agents that `elves run` started have used, as their hosts reported it' },
);

export const supervisionFields = {
  spend: Type.Optional({ ...Spend, description: 'What agents have used outside any batch' }),
  plan_unapproved: Type.Optional(
    Type.Boolean({ description: "An agent wrote the plan and nobody approved it, so its words are not the person's" }),
  ),
  gaps_returned: Type.Optional(
    Type.Array(Type.Integer(), { description: 'The batches whose gaps have gone back to a worker' }),
  ),
};

export type Spend = Static<typeof Spend>;
