import { Type } from '@sinclair/typebox';
import { OneOf, Text } from '../common';

export const gitSettings = {
  default_branch: Type.Optional(
    Text({ description: 'The branch that Elves never commits to; found from git if unset' }),
  ),
  commit: Type.Object({ style: OneOf(['progress', 'conventional'], { default: 'progress' }) }, { default: {} }),
  bookkeeping: OneOf(['ref', 'branch'], {
    default: 'ref',
    description:
      "Where a new run commits its session, guide and log: on a ref under refs/elves/, or on the run's branch",
  }),
  rollback: Type.Object(
    { tags: Type.Boolean({ default: false, description: 'Mark the start of each batch with a tag, and push it' }) },
    { default: {} },
  ),
  cleanup: Type.Object({ keep_plan: Type.Boolean({ default: true }) }, { default: {} }),
};
