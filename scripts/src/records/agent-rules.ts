// Where a project keeps its own rules for coding agents, whichever tool it wrote them for.
import fs from 'node:fs';
import path from 'node:path';
import { findFile } from '../system/text';

const FILES = [
  'AGENTS.md',
  'AGENT.md',
  'CLAUDE.md',
  '.claude/CLAUDE.md',
  'GEMINI.md',
  '.github/copilot-instructions.md',
  '.junie/guidelines.md',
  '.cursorrules',
  '.windsurfrules',
  '.clinerules',
  'CONVENTIONS.md',
  'openspec/AGENTS.md',
  'openspec/project.md',
  'conductor/workflow.md',
];
const FOLDERS = [
  '.kiro/steering',
  '.claude/rules',
  '.cursor/rules',
  '.windsurf/rules',
  '.clinerules',
  '.github/instructions',
];
const MAX_NAMED = 5;

function rulesAt(root: string, name: string): string[] {
  const found = findFile(root, name);
  const stat = found ? fs.statSync(path.join(root, found), { throwIfNoEntry: false }) : undefined;
  if (!found || !stat) return [];
  if (!stat.isDirectory()) return stat.size > 0 ? [found] : [];
  const names = fs.readdirSync(path.join(root, found)).filter((one) => !one.startsWith('.'));
  const areFew = names.length <= MAX_NAMED && names.every((one) => /\.mdc?$/i.test(one));
  return areFew ? names.sort().map((one) => `${found}/${one}`) : [`${found}/`];
}

/** Repo-relative paths, the root's and then those of a project in a subfolder. A folder of many rules ends in a slash. */
export function findAgentRules(root: string, project = ''): string[] {
  const names = [...FILES, ...FOLDERS];
  const found = ['', project].flatMap((folder) =>
    names.flatMap((name) => rulesAt(root, path.posix.join(folder, name))),
  );
  // CLAUDE.md is often a link to AGENTS.md.
  const real = found.map((file) => fs.realpathSync(path.join(root, file)));
  return found.filter((_file, i) => real.indexOf(real[i] ?? '') === i);
}
