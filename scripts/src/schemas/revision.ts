// What the session keeps of the base branch, and of each time that the run was reopened.
import { type Static, Type } from '@sinclair/typebox';
import { List } from './common';

const Str = Type.String();

const Base = Type.Object(
  {
    name: Type.String({ description: 'Such as origin/main' }),
    commit: Str,
    is_fetched: Type.Boolean({ description: 'False where the remote did not answer, so it may have moved further' }),
    new_commits: Type.Integer({ description: 'How many of its commits the branch lacks' }),
    conflicts: List(Str, { description: 'The files in which the branch conflicts with it' }),
    merge_begun: Type.Optional(Type.Boolean({ description: 'The agent has been handed this conflict' })),
  },
  { description: 'The default branch, when the tip was last proved' },
);

const Revision = Type.Object({
  at: Str,
  from_commit: Type.String({ description: 'The tip that the person looked at' }),
  ended_at: Type.String({ description: 'When the run had last ended' }),
  request: Type.Optional(Type.String({ description: "The person's words" })),
  added: List(Type.Integer(), { description: 'New batches, for feedback and for what the person asked' }),
  retried: List(Type.Integer()),
  dropped: List(Type.Integer()),
});

export const revisionFields = {
  base: Type.Optional(Base),
  revisions: List(Revision),
};

export type Base = Static<typeof Base>;
export type Revision = Static<typeof Revision>;
