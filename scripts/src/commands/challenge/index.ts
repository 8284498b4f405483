import { defineCommand, type Outcome } from '../../cli/command';
import { WAIT, withNext } from '../../cli/in-run';
import { describeChallenge as describeResult } from '../../evidence/describe';
import { evidenceOf, openGaps } from '../../run/requirements/evidence';
import { requireCurrent } from '../../run/session/batches';
import { openRunIfAny } from '../../run/session/store';
import { challengeBatch, challengeRange, describeChallenge, giveMoreTime } from '../../run/work/challenge';
import type { Challenge } from '../../schemas/evidence';
import { badInput, EXIT } from '../../system/errors';
import { requireRoot } from '../../system/git';

const outcomeOf = (challenge: Challenge, describe: (challenge: Challenge) => string): Outcome => ({
  text: describe(challenge),
  data: challenge,
  code: challenge.gaps.length > 0 ? EXIT.no : EXIT.yes,
});

export default defineCommand({
  summary: 'Find out whether the tests notice a change, by running them on old code and on planted faults',
  example: 'elves challenge --base origin/main',
  flags: {
    base: { type: 'string', describe: 'The commit before the change; in a run, the start of the batch if unset' },
    head: { type: 'string', describe: 'The commit after it; the working files if unset' },
    fresh: { type: 'boolean', describe: 'Run every experiment again' },
    more: { type: 'boolean', describe: "In a run, after the time ran out: go on, with five times the batch's budget" },
    wait: { ...WAIT, describe: WAIT.describe.replace('gates', 'experiments') },
  },
  async run({ base, head, more, ...options }) {
    const root = requireRoot();
    if (more && base !== undefined)
      throw badInput('--more is for a batch.', 'elves config set proof.budget_seconds SECONDS --local');
    if (base !== undefined) return outcomeOf(await challengeRange(root, { base, head }, options), describeResult);
    const run = head === undefined ? await openRunIfAny(root) : undefined;
    if (!run)
      throw badInput(
        'Outside a run, and with --head, give the commit before the change.',
        'elves challenge --base origin/main',
      );
    if (more) await giveMoreTime(run);
    const challenge = await challengeBatch(run, options);
    const batch = requireCurrent(run.session, run.lane);
    const standing = {
      ...(challenge as Challenge),
      evidence: evidenceOf(batch) ?? 'unmeasured',
      gaps: openGaps(batch),
    };
    return withNext(run, outcomeOf(standing, describeChallenge));
  },
});
