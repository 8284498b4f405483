// A project's git, linters and formatters would take an installed Elves for the project's own code. These files ask
// them to pass it by, from inside its folder, so that none of the project's own settings need change.
import fs from 'node:fs';
import path from 'node:path';
import { type Check, warn } from '../preflight/check';
import { PRETTIER_OFF, readState, repoPath } from '../system/layout';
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
const ESLINT_CONFIG = /^eslint\.config\.[cm]?[jt]s$/;
const TYPE_AWARE = /\bprojectService\b|\bproject\s*:/;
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

/** What cannot be quieted from inside: a clone's own sources and tests, and ESLint 9 with type information. */
export function toolChecks(root: string, skill: string): Check[] {
  const folder = repoPath(root, skill);
  if (fs.existsSync(path.join(skill, 'test'))) {
    const fix = 'If they do, move the clone out of the project and run its scripts/elves install from here';
    return [
      warn('project-tools', `${folder} is a whole clone, and the project's lint or tests may pick up its files`, fix),
    ];
  }
  const config = fs.readdirSync(root).find((name) => ESLINT_CONFIG.test(name));
  const text = config ? fs.readFileSync(path.join(root, config), 'utf8') : '';
  const version = readState<{ version?: string }>(path.join(root, 'node_modules/eslint/package.json'))?.version ?? '9';
  const [top = folder] = folder.split('/');
  if (!TYPE_AWARE.test(text) || text.includes(top) || Number.parseInt(version, 10) > 9) return [];
  const fix = `If it does, add { ignores: ['${top}/'] } to ${config}; or uninstall, and install with --global`;
  return [warn('project-tools', `ESLint uses type information here, so it may reject the scripts in ${folder}`, fix)];
}
