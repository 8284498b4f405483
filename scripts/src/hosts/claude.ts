import os from 'node:os';
import path from 'node:path';
import type { Host } from './host';

export const claude: Host = {
  name: 'claude',
  title: 'Claude Code',
  sessionVariable: 'CLAUDE_CODE_SESSION_ID',
  places(root) {
    const folder = root
      ? path.join(root, '.claude')
      : process.env.CLAUDE_CONFIG_DIR || path.join(os.homedir(), '.claude');
    const shared = path.join(folder, 'settings.json');
    return {
      skills: [path.join(folder, 'skills/elves')],
      settings: root ? [path.join(folder, 'settings.local.json'), shared] : [shared],
    };
  },
  // A project's `disableAllHooks` would otherwise switch these off too.
  hookArguments: (hooks) => ['--settings', JSON.stringify({ disableAllHooks: false, hooks })],
  activation: 'Claude Code takes up new hooks within a few seconds; if it does not, restart it.',
  trusts: () => true,
};
