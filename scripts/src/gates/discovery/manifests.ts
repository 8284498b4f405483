// Reads manifests forgivingly: one that is broken offers nothing, and its own tool will say why.
import { parse as parseJsonc } from 'jsonc-parser';
import { parse as parseToml } from 'smol-toml';
import { isRecord } from '../../system/data';
import { parseYaml } from '../../system/data-yaml';
import { type Folder, perFolder } from './tree';

type Table = Record<string, unknown>;

const MOST_WORKFLOWS = 20;
const parsedIn = perFolder(() => new Map<string, unknown>());

function parse(name: string, text: string): unknown {
  try {
    if (name.endsWith('.toml')) return parseToml(text);
    return /\.ya?ml$/.test(name) ? parseYaml(text) : parseJsonc(text);
  } catch {
    return undefined;
  }
}

/** The value at `keys` in a JSON, TOML or YAML file. */
export function valueIn(folder: Folder, name: string, ...keys: string[]): unknown {
  const parsed = parsedIn(folder);
  if (!parsed.has(name)) parsed.set(name, parse(name, folder.text(name)));
  return keys.reduce((value, key) => (isRecord(value) ? value[key] : undefined), parsed.get(name));
}

export function tableIn(folder: Folder, name: string, ...keys: string[]): Table {
  const value = valueIn(folder, name, ...keys);
  return isRecord(value) ? value : {};
}

export const stringsOf = (value: unknown): string[] => [value].flat().filter((item) => typeof item === 'string');

/** The text of the repository's CI and commit hooks, which shows the tools that its maintainers hold it to. */
export function ciText(folder: Folder): string {
  const top = folder.at(folder.path === '.' ? '.' : folder.path.replace(/[^/]+/g, '..'));
  const workflows = top.at('.github/workflows');
  const texts = workflows.files().slice(0, MOST_WORKFLOWS).map(workflows.text);
  return [...texts, top.text('.gitlab-ci.yml'), top.text('.pre-commit-config.yaml')].join('\n');
}
