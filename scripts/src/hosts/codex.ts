import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import type { Host } from './host';

const codexHome = (): string => process.env.CODEX_HOME || path.join(os.homedir(), '.codex');

/** `-c` takes a TOML value on one line, which TOML libraries do not write. */
export function inlineToml(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(inlineToml).join(',')}]`;
  if (typeof value !== 'object' || value === null) return JSON.stringify(value);
  const pairs = Object.entries(value).map(([key, item]) => `${JSON.stringify(key)}=${inlineToml(item)}`);
  return `{${pairs.join(',')}}`;
}

export const codex: Host = {
  name: 'codex',
  title: 'Codex',
  sessionVariable: 'CODEX_SESSION_ID',
  places(root) {
    const folder = root ? path.join(root, '.codex') : codexHome();
    return {
      skills: [path.join(root ?? os.homedir(), '.agents/skills/elves'), path.join(folder, 'skills/elves')],
      settings: [path.join(folder, 'hooks.json')],
      instructions: path.join(root ?? folder, 'AGENTS.md'),
    };
  },
  hookArguments: (entries) =>
    Object.entries(entries).flatMap(([event, groups]) => ['-c', `hooks.${event}=${inlineToml(groups)}`]),
  activation:
    'Codex skips hooks that you have not trusted, and does not say so. Restart it, trust the project, then type /hooks and approve the four from Elves.',
  trusts(file) {
    const config = path.join(codexHome(), 'config.toml');
    return fs.existsSync(config) && fs.readFileSync(config, 'utf8').replaceAll('\\\\', '\\').includes(`${file}:`);
  },
};
