import type { StartOptions } from '../run/lifecycle/start';
import type { Values } from './command';
import { CHECKPOINT, LOCAL, UNTIL } from './in-run';

export const START_FLAGS = {
  until: UNTIL,
  checkpoint: CHECKPOINT,
  'open-ended': { type: 'boolean', describe: 'Go on until the person says to stop' },
  guided: { type: 'boolean', describe: 'Pause after each batch' },
  'no-commit': { type: 'boolean', describe: 'With --guided: leave commits to the person' },
  local: LOCAL,
  'no-push': { type: 'boolean', describe: 'Keep everything on this machine: no push, no pull request' },
  branch: { type: 'string', describe: "The run's branch; the current one, or elves/NAME when on the default branch" },
  'build-on': { type: 'boolean', describe: 'Add to the earlier night that is checked out, in place of a new branch' },
  headings: { type: 'string', describe: 'The text that batch headings begin with, where the guess is wrong' },
} as const;

export function startOptions(plan: string, flags: Values<typeof START_FLAGS>): StartOptions {
  const { until, checkpoint, guided, local, branch, headings } = flags;
  return {
    plan,
    until,
    checkpoint,
    guided,
    local,
    branch,
    headings,
    openEnded: flags['open-ended'],
    buildOn: flags['build-on'],
    noPush: flags['no-push'],
    noCommit: flags['no-commit'],
  };
}
