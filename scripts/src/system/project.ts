// A repository may hold several projects. A run is for one, whose folder has its settings, gates and records.
import fs from 'node:fs';
import path from 'node:path';
import { isInside, repoPath } from './layout';

export const PROJECT_CONFIG = 'elves.config.json';

/** These say outright that a folder is worked on by itself. */
const OWN_TOOLS = [PROJECT_CONFIG, '.specify', '.kiro', 'openspec', 'CONSTITUTION.md'];
const MANIFESTS = [
  ...['package.json', 'deno.json', 'pyproject.toml', 'setup.py', 'go.mod', 'Cargo.toml', 'Gemfile', 'pom.xml'],
  ...['build.gradle', 'build.gradle.kts', 'composer.json', 'Package.swift', 'pubspec.yaml', 'mix.exs'],
];
const WORKSPACE_FILES = ['pnpm-workspace.yaml', 'lerna.json', 'go.work', 'settings.gradle', 'settings.gradle.kts'];
const WORKSPACE_SECTIONS = {
  'package.json': /"workspaces"\s*:/,
  'Cargo.toml': /^\[workspace\]/m,
  'pyproject.toml': /^\[tool\.uv\.workspace\]/m,
  'pom.xml': /<modules>/,
  'mix.exs': /apps_path:/,
};
/** A documentation site has a manifest, and holds the plans of the project around it. */
const SUPPORTING = /^(?:\..*|docs?|documentation|website|site|plans?|specs?|tests?|e2e|scripts?|tools|node_modules)$/i;

const holds = (folder: string, names: string[]): boolean =>
  names.some((name) => fs.existsSync(path.join(folder, name)));

function says(file: string, pattern: RegExp): boolean {
  return fs.statSync(file, { throwIfNoEntry: false })?.isFile() === true && pattern.test(fs.readFileSync(file, 'utf8'));
}

const isWorkspace = (folder: string): boolean =>
  holds(folder, WORKSPACE_FILES) ||
  Object.entries(WORKSPACE_SECTIONS).some(([name, section]) => says(path.join(folder, name), section));

/**
 * The project that holds the folder `from`, as a path from the root: '.' as a rule. A member of a workspace is
 * built and tested with the others, so its project is the workspace.
 */
export function findProject(root: string, from: string): string {
  if (!isInside(root, path.resolve(root, from))) return '.';
  const names = repoPath(root, from).split('/').filter(Boolean);
  const upwards = names.map((_, i) => names.slice(0, names.length - i));
  const at = (parts: string[]): string => path.join(root, ...parts);
  const isProject = (parts: string[]): boolean =>
    holds(at(parts), OWN_TOOLS) ||
    (holds(at(parts), [...MANIFESTS, ...WORKSPACE_FILES]) &&
      !parts.some((name, depth) => SUPPORTING.test(name) || isWorkspace(at(parts.slice(0, depth)))));
  return upwards.find(isProject)?.join('/') ?? '.';
}
