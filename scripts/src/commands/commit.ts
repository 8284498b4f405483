import { defineCommand } from '../cli/command';
import { lines, withNext } from '../cli/in-run';
import { openRun } from '../run/session/store';
import { commitWork } from '../run/work/commit';
import { listSome } from '../system/strings';
import { readText } from '../system/text';

export default defineCommand({
  summary: "Commit in the run's format, and push",
  example: 'elves commit "Add the charge endpoint" src/charge.ts test/charge.test.ts --body-file .elves/drafts/why.txt',
  positionals: {
    summary: { type: 'string', required: true, describe: 'What the commit does' },
    path: { type: 'words', describe: 'The files or folders; every change if unset' },
  },
  flags: {
    'body-file': { type: 'string', describe: 'A file that says why, or - for standard input' },
    fixture: { type: 'words', describe: 'A file that looks secret and is only a test fixture; may be repeated' },
  },
  async run({ summary, path, fixture, 'body-file': bodyFile }) {
    const body = bodyFile === undefined ? undefined : readText(bodyFile);
    const run = await openRun();
    const made = await commitWork(run, summary, path, body, fixture);
    const text = made.commit
      ? `${made.commit.slice(0, 8)} ${made.subject}${made.files.length > 0 ? ` (${listSome(made.files, 5)})` : ''}`
      : `Git is left to the person. The message:\n\n${made.commit_message}`;
    return withNext(run, { text: lines(text, made.message), data: made });
  },
});
