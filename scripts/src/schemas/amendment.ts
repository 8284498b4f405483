import { type Static, Type } from '@sinclair/typebox';
import { OneOf } from './common';

const Str = Type.String();

export const Amendment = Type.Object(
  {
    at: Str,
    kind: OneOf(['carried', 'replaced']),
    text: Type.String({ description: 'The criterion as it was written' }),
    old_check: Type.Optional(Str),
    check: Type.Optional(Type.String({ description: 'The command that runs in its place' })),
    why: Str,
  },
  { description: 'A criterion that the agent left to the person, or whose check it replaced' },
);

export type Amendment = Static<typeof Amendment>;
