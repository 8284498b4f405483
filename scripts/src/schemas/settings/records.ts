import { Type } from '@sinclair/typebox';
import { Text } from '../common';

export const recordSettings = {
  records: Type.Object(
    {
      learnings_file: Text({
        default: 'docs/elves/learnings.md',
        description: 'Where learning notes are kept for later runs, from the root of the repository',
      }),
      gap_issues: Type.Boolean({
        default: false,
        description: 'File what a run leaves undone as GitHub issues too',
      }),
    },
    { default: {} },
  ),
};
