import { defineCommand } from '../../cli/command';
import { lines, WAIT, withNext } from '../../cli/in-run';
import { submitBatch } from '../../run/review/submit';
import { openRun } from '../../run/session/store';
import { MORE_TIME } from '../../run/steps/catalog';
import { findNext } from '../../run/steps/next';
import { describeChallenge } from '../../run/work/challenge';
import { describeGatesOutcome, gatesData } from '../../run/work/gates-command';
import { EXIT } from '../../system/errors';
import { listSome } from '../../system/strings';
import { readText } from '../../system/text';

export default defineCommand({
  summary: 'Run the gates and the experiments; if they hold, commit and write the review brief',
  example: 'elves batch submit "Add the charge endpoint" --body-file .elves/drafts/why.txt',
  positionals: { summary: { type: 'string', required: true, describe: 'What the commit does' } },
  flags: {
    'body-file': { type: 'string', describe: 'A file that says why, or - for standard input' },
    fixture: { type: 'words', describe: 'A file that looks secret and is only a test fixture; may be repeated' },
    wait: WAIT,
  },
  async run({ summary, 'body-file': bodyFile, fixture, wait }) {
    const body = bodyFile === undefined ? undefined : readText(bodyFile);
    const run = await openRun();
    const { gates, challenge, missing, committed, asked } = await submitBatch(run, summary, {
      body,
      fixtures: fixture,
      wait,
    });
    const text = lines(
      describeGatesOutcome(gates),
      challenge && describeChallenge(challenge),
      committed?.commit && `${committed.commit.slice(0, 8)} ${committed.subject} (${listSome(committed.files, 5)})`,
      committed && !committed.commit && `Git is left to the person. The message:\n${committed.commit_message}`,
      committed?.message,
      missing.length > 0 && !committed && 'Nothing was committed.',
    );
    const data = { ...gatesData(gates), challenge, commit: null, ...committed, ...asked?.data, missing };
    const next = asked && (await findNext(run));
    if (next?.advised_command === MORE_TIME) return withNext(run, { text, data });
    if (asked && !asked.needsNext) return { text: lines(text, asked.text), data: { ...data, next } };
    return withNext(run, { text: lines(text, asked?.text), data, code: missing.length > 0 ? EXIT.no : EXIT.yes });
  },
});
