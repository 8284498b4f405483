import { defineCommand } from '../cli/command';

export default defineCommand({
  summary: 'Print a script that completes these commands in bash or zsh',
  example: 'elves completion >> ~/.bashrc',
  async run() {
    const script = await (await import('../cli/help')).completionScript();
    return { text: script, data: { script } };
  },
});
