import { defineCommand } from '../cli/command';
import { obeyRunControl } from '../run/session/run-control';
import { findNextHere, printNext } from '../run/steps/next';

export default defineCommand({
  summary: 'Say the one thing to do now',
  example: 'elves next',
  async run() {
    const next = await findNextHere(undefined, obeyRunControl);
    return { text: printNext(next, 'next'), data: next };
  },
});
