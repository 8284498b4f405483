import { defineCommand } from '../../cli/command';
import { lines, withNext } from '../../cli/in-run';
import { DISPOSITIONS } from '../../run/publish/pull-request/ledger';
import { resolveItems } from '../../run/publish/pull-request/resolve';
import { readAnswer } from '../../run/publish/pull-request/spelling';
import { openRun } from '../../run/session/store';
import { EXIT } from '../../system/errors';
import { listSome } from '../../system/strings';

export default defineCommand({
  summary: 'Answer feedback on the pull request: reply, resolve the thread and record it',
  example: 'elves pr resolve 3fa9c2d1 --as fixed --why "The total is now rounded once"',
  positionals: {
    id: {
      type: 'words',
      required: true,
      describe:
        'Items or failing checks, as elves pr poll names them; the answer and its reason may follow, in place of the flags',
    },
  },
  flags: {
    as: { type: 'string', choices: DISPOSITIONS, describe: 'What became of it' },
    why: { type: 'string', describe: 'The reason, which is posted as the reply' },
    disposition: { type: 'string', choices: DISPOSITIONS, describe: 'The same as --as' },
    reason: { type: 'string', describe: 'The same as --why' },
    commit: { type: 'string', describe: 'For fixed: the pushed commit that fixes it; HEAD if unset' },
  },
  async run({ id, commit, ...flags }) {
    const { ids, disposition, reason } = readAnswer(id, [flags.as, flags.disposition], [flags.why, flags.reason]);
    const run = await openRun();
    const result = await resolveItems(run, ids, { disposition, reason, commit });
    const { answered, already, left } = result;
    const text = lines(
      answered.length > 0 && `Answered as ${disposition}: ${listSome(answered, 12)}.`,
      already.length > 0 && `Answered before, so nothing was posted: ${listSome(already, 12)}.`,
      left.length > 0 && `Still to answer: ${listSome(left)}. Give the same command again.`,
    );
    return withNext(run, { text, data: result, code: left.length > 0 ? EXIT.running : EXIT.yes });
  },
});
