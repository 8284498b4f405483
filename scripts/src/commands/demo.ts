import { defineCommand } from '../cli/command';
import { lines } from '../cli/in-run';
import { makeReport } from '../run/report/write';
import { playDemo } from '../supervisor/demo';
import { EXIT } from '../system/errors';
import { shellWord } from '../system/strings';

const OPENING = `A whole night: three batches on a small project, in a scratch folder.
The agent and the reviewer are scripted, so no model is called.
The supervisor, git and the tests are real.
`;

export default defineCommand({
  summary: 'Play a whole night on a sample repository, with a scripted agent',
  example: 'elves demo',
  async run({ json }) {
    const stream = json ? process.stderr : process.stdout;
    stream.write(`${OPENING}\n`);
    const { repository, answer } = await playDemo(stream);
    const data = { ...answer, scripted: true, repository };
    if (!answer.ok) {
      const text = lines(answer.why ?? answer.error, `The demo did not finish. What it left is in ${repository}`);
      return { text, data, code: EXIT.no };
    }
    const { path: report } = makeReport(repository, {});
    const text = lines(
      `\nGood morning. ${answer.summary} Merging is left to you.`,
      `  The branch:  ${answer.branch}, in ${repository}`,
      `  Its history: git -C ${shellWord(repository)} log --oneline`,
      `  The report:  ${report}`,
      '\nNext, in a project of your own: elves run PLAN --until 07:30',
    );
    return { text, data: { ...data, report } };
  },
});
