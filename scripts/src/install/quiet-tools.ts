// A project's git, linters and formatters would take an installed Elves for the project's own code. These files ask
// them to pass it by, from inside its folder, so that none of the project's own settings need change.
import type { SkillFiles } from './skill-files';

const json = (value: unknown): string => `${JSON.stringify(value, null, 2)}\n`;

const NOTICES: Record<string, string> = {
  '.gitignore': '*\n',
  // Prettier skips a file that lacks the pragma, unless it is JSON; so every file is declared to be JavaScript.
  '.prettierrc': json({ requirePragma: true, overrides: [{ files: ['*', '.*'], options: { parser: 'babel' } }] }),
  'biome.json': json({
    root: false,
    linter: { enabled: false },
    formatter: { enabled: false },
    assist: { enabled: false },
  }),
  '.markdownlint.json': json({ default: false }),
};

const SCRIPT = /\.[cm]?js$/;
const ESLINT_OFF = '/* eslint-disable */\n';
// ESLint warns of a directive that silences nothing, so this gives it something to silence.
const ESLINT_BAIT = '\n/* eslint no-empty: 2 */ {}\n';

export function withToolsQuieted(files: SkillFiles): SkillFiles {
  const quieted: SkillFiles = new Map();
  for (const [name, file] of files) {
    const needsMark = SCRIPT.test(name) && !file.executable && !file.bytes.toString().startsWith(ESLINT_OFF);
    quieted.set(name, needsMark ? { ...file, bytes: Buffer.from(ESLINT_OFF + file.bytes + ESLINT_BAIT) } : file);
  }
  for (const [name, text] of Object.entries(NOTICES))
    quieted.set(name, { bytes: Buffer.from(text), executable: false });
  return quieted;
}
