import { defineCommand } from '../cli/command';
import { answerHook } from '../run/hooks/answer';
import { badInput } from '../system/errors';

export default defineCommand({
  summary: "Answer one of the host's hooks; the payload comes on standard input",
  example: `echo '{"tool_name":"Bash","tool_input":{"command":"git clean -fd"}}' | elves hook pre-tool`,
  positionals: {
    event: {
      type: 'string',
      required: true,
      choices: ['pre-tool', 'stop', 'session-start', 'prompt'],
      describe: 'The hook',
    },
  },
  async run({ event }) {
    // The launcher hands `hook pre-tool` to a program of its own, for speed, unless a flag came first.
    if (event === 'pre-tool') throw badInput('Put flags after the name of the hook.', 'elves hook pre-tool');
    const text = await answerHook(event);
    return { text, data: { answer: text } };
  },
});
