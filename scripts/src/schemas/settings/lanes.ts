import { Type } from '@sinclair/typebox';
import { Text } from '../common';

export const laneSettings = {
  lanes: Type.Object(
    {
      setup: Type.Optional(
        Text({
          description:
            "The command that makes a new worktree ready for the gates, in place of the discovered install. $ELVES_HOME is the run's own worktree",
        }),
      ),
    },
    { default: {}, description: 'For batches that run side by side' },
  ),
};
