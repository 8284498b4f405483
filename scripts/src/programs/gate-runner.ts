// Started by `gates/run.ts` with a worktree and a job's id. It outlives the command that started it.

import { runJob } from '../gates/runner';
import { messageOf } from '../system/errors';

const [root = '', id = ''] = process.argv.slice(2);

// Leaving by `exit` lets each running command end its process group.
for (const signal of ['SIGTERM', 'SIGINT', 'SIGHUP']) process.on(signal, () => process.exit(1));

runJob(root, id).catch((error) => {
  process.stderr.write(`${messageOf(error)}\n`);
  process.exit(1);
});
