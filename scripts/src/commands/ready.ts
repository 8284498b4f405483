import { defineCommand } from '../cli/command';
import { lines, WAIT, withNext } from '../cli/in-run';
import { checkReady } from '../run/lifecycle/ready';
import { openRun } from '../run/session/store';
import type { Base } from '../schemas/revision';
import { count, listSome } from '../system/strings';

function describeBase({ name, conflicts, new_commits: news, is_fetched: isFetched }: Base, isMerging: boolean): string {
  if (isMerging) return `It conflicts with ${name} in ${listSome(conflicts, 8)}, so a merge is begun.`;
  if (conflicts.length > 0)
    return `It still conflicts with ${name} in ${listSome(conflicts, 8)}; the report will say so.`;
  if (!isFetched) return `${name} could not be fetched, so a conflict with it may have gone unseen.`;
  return news > 0 ? `${name} has ${count(news, 'new commit')}, with no conflict.` : '';
}

export default defineCommand({
  summary: "Prove the tip: all gates, the plan's own checks, and no conflict with the default branch",
  example: 'elves ready',
  flags: { wait: WAIT },
  async run({ wait }) {
    const run = await openRun();
    const { isMerging, ...published } = await checkReady(run, { wait });
    const { base, interludes } = run.session;
    const unproven = interludes.at(-1)?.gates.length === 0;
    const ready = !base?.conflicts.length;
    const verdict = ready ? 'The branch is ready.' : 'The branch passes its gates.';
    const text = lines(
      unproven ? 'Nothing is missing, but the branch is unproven: the project has no gates.' : verdict,
      base && describeBase(base, isMerging),
      published.message,
    );
    return withNext(run, { text, data: { ...published, ready, unproven, base } });
  },
});
