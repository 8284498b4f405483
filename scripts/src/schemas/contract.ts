import { type Static, Type } from '@sinclair/typebox';
import { List, Text } from './common';

const ContractSchema = Type.Object(
  {
    behaviors: Type.Array(Text(), { minItems: 1, maxItems: 200, description: 'What the batch makes true' }),
    build_on: List(Text(), { maxItems: 200, description: 'Existing code and patterns that it extends' }),
    criteria: Type.Array(
      Type.Object(
        { text: Text(), check: Type.Optional(Text({ description: 'A command that Elves runs; exit 0 means met' })) },
        { additionalProperties: false },
      ),
      { maxItems: 200 },
    ),
    refactor: Type.Optional(Type.Boolean({ description: 'It changes no behaviour, so the old tests are its proof' })),
    try_it: List(Text(), { maxItems: 50, description: 'Steps for a person to try the result by hand' }),
  },
  { title: "A batch's contract", additionalProperties: false },
);

export default ContractSchema;
export type ContractInput = Static<typeof ContractSchema>;
