import { Type } from '@sinclair/typebox';
import { OneOf, Text } from '../common';

export const gitSettings = {
  default_branch: Type.Optional(
    Text({ description: 'The branch that Elves never commits to; found from git if unset' }),
  ),
  commit: Type.Object({ style: OneOf(['progress', 'conventional'], { default: 'progress' }) }, { default: {} }),
  cleanup: Type.Object({ keep_plan: Type.Boolean({ default: true }) }, { default: {} }),
};
