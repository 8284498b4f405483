// A project's git, linters and formatters would take an installed Elves for the project's own code. These files ask
// them to pass it by, from inside its folder, so that none of the project's own settings need change.
import { PRETTIER_OFF } from '../system/layout';
import type { SkillFile, SkillFiles } from './skill-files';

const json = (value: unknown): string => `${JSON.stringify(value, null, 2)}\n`;

const NOTICES: Record<string, string> = {
  '.gitignore': '*\n',
  '.prettierrc': json(PRETTIER_OFF),
  'biome.json': json({
    root: false,
    linter: { enabled: false },
    formatter: { enabled: false },
    assist: { enabled: false },
  }),
  // ESLint reads a folder's own settings from version 10; for earlier ones each script is marked.
  'eslint.config.mjs': "export default [{ ignores: ['**'] }];\n",
  '.markdownlint.json': json({ default: false }),
};

const SCRIPT = /\.[cm]?js$/;
const ESLINT_OFF = '/* eslint-disable */\n';
// ESLint warns of a directive that silences nothing, so this gives it something to silence.
const ESLINT_BAIT = '\n/* eslint no-empty: 2 */ {}\n';

function marked(name: string, file: SkillFile): SkillFile {
  const needsMark = SCRIPT.test(name) && !file.executable && !file.bytes.toString().startsWith(ESLINT_OFF);
  return needsMark ? { ...file, bytes: Buffer.from(ESLINT_OFF + file.bytes + ESLINT_BAIT) } : file;
}

export function withToolsQuieted(files: SkillFiles): SkillFiles {
  const all = new Map(files);
  for (const [name, text] of Object.entries(NOTICES)) all.set(name, { bytes: Buffer.from(text), executable: false });
  return new Map([...all].map(([name, file]) => [name, marked(name, file)]));
}
