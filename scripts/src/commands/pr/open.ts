import { defineCommand } from '../../cli/command';
import { withNext } from '../../cli/in-run';
import { NOT_YET } from '../../run/publish/pull-request/describe';
import { requirePullRequest, watch } from '../../run/publish/pull-request/watch';
import { publish } from '../../run/publish/push';
import { exclusively, openRun } from '../../run/session/store';
import { progressOf } from '../../run/work/commit';
import { outsideFailure } from '../../system/errors';

export default defineCommand({
  summary: "Push, and open the run's pull request or adopt the branch's own",
  example: 'elves pr open',
  async run() {
    const run = await openRun();
    requirePullRequest(run);
    const { push, message } = await exclusively(run, () => publish(run, progressOf(run)));
    if (push === 'failed') throw outsideFailure(message, 'elves next');
    await watch(run, 0);
    const { pr_number, pr_url } = run.session;
    return withNext(run, {
      text: pr_number ? `Pull request #${pr_number}: ${pr_url}` : NOT_YET,
      data: { pr_number, pr_url, push },
    });
  },
});
