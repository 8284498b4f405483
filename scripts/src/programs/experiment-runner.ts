// Started by `evidence/job/await.ts` with a worktree and a job's id. It outlives the command that started it.
import { runJob } from '../evidence/job/runner';

const [root = '', id = ''] = process.argv.slice(2);
const leave = (): never => process.exit(1);

// Leaving by `exit` ends the running test and removes the copy.
process.on('SIGTERM', leave).on('SIGINT', leave).on('SIGHUP', leave);
runJob(root, id).catch(leave);
