import { defineCommand } from '../cli/command';
import { nextHere, printNext } from '../run/next';

export default defineCommand({
  summary: 'Say the one thing to do now',
  example: 'elves next',
  async run() {
    const next = await nextHere();
    return { text: printNext(next), data: next };
  },
});
