// The configuration of runners, coverage tools and checkers, as a flat list of values.
import { isRecord } from '../../system/data';
import { javascript } from '../languages/javascript';
import { argumentsOf, type Node, titleOf } from '../source/groups';
import { readTree } from '../source/read-tree';
import { tokensOf } from '../source/tokens';
import { parseDocument } from './documents';

/** One value. A list gives one setting for each of its items. */
export interface Setting {
  file: string;
  /** The keys that lead to it, joined with dots. */
  path: string;
  key: string;
  value: string;
}

const SCRIPTED =
  /(?:^|\/)(?:(?:jest|vitest|vite|playwright|cypress|karma|ava|nyc|eslint)\.(?:[\w-]+\.)?(?:conf(?:ig)?|workspace)(?:\.\w+)?|\.(?:mocha|eslint)rc)\.[cm]?[jt]s$/;
const DATA =
  /(?:^|\/)(?:package\.json|jest\.config\.json|tsconfig(?:\.\w+)?\.json|\.(?:mocha|nyc|c8|eslint)rc(?:\.(?:jsonc?|ya?ml))?|biome\.jsonc?|\.?(?:pytest|tox|mypy)\.ini|setup\.cfg|\.coveragerc|\.flake8|(?:pyproject|Cargo|nextest|\.?ruff|\.?tarpaulin)\.toml|\.?(?:codecov|testcoverage|golangci)\.ya?ml|elves\.config\.json)$/;
const XML = /(?:^|\/)(?:pom\.xml|phpunit(?:\.dist)?\.xml(?:\.dist)?)$/;
const LINES = /(?:^|\/)(?:build\.gradle(?:\.kts)?|Rakefile|\.simplecov|(?:spec|test|rails)_helper\.rb|\.rspec)$/;
const XML_PART = /<!--[\s\S]*?(?:-->|$)|<(\/?)([\w.-]+)(?:[\s/][^<>]*)?>([^<]*)/g;
const LINE_SETTING = /^(?:\w+\.)?(?:config\.)?([\w.-]+)(?: *(?:\+?=|<<) *| +|\()(.+)/;
const LINE_BLOCK = /^(.{1,80})\{$/;
const MAX_DEPTH = 12;

export const holdsSettings = (file: string): boolean =>
  [SCRIPTED, DATA, XML, LINES].some((pattern) => pattern.test(file));

type Entry = [keys: string[], value: string];

function entriesOfData(value: unknown, keys: string[]): Entry[] {
  if (keys.length > MAX_DEPTH) return [];
  if (Array.isArray(value)) return value.flatMap((item) => (Array.isArray(item) ? [] : entriesOfData(item, keys)));
  if (!isRecord(value)) return [[keys, String(value)]];
  return Object.entries(value).flatMap(([key, inner]) => entriesOfData(inner, [...keys, key]));
}

function entriesOfScript(nodes: Node[], keys: string[]): Entry[] {
  const [first, second, ...value] = nodes;
  if (first && second?.text === ':' && !first.items) return entriesOfScript(value, [...keys, titleOf([first])]);
  const groups = nodes.filter(({ items }) => items);
  if (groups.length === 0) return first && first.text !== '...' ? [[keys, titleOf(nodes)]] : [];
  return first?.text === '...' ? [] : groups.flatMap(argumentsOf).flatMap((part) => entriesOfScript(part, keys));
}

/** A plugin's settings are filed under its artifact, which is what says whose they are. */
function entriesOfXml(text: string): Entry[] {
  const keys: string[] = [];
  const entries: Entry[] = [];
  for (const [whole, closing, name, content = ''] of text.matchAll(XML_PART)) {
    if (!name || whole.slice(0, whole.length - content.length).endsWith('/>')) continue;
    if (closing) keys.pop();
    else keys.push(name);
    if (closing || !content.trim()) continue;
    if (name === 'artifactId' && keys.at(-2) === 'plugin') keys[keys.length - 2] = content.trim();
    // PHPUnit says what kind of thing it leaves out: <exclude><group>slow</group></exclude>.
    const isLeftOut = keys[0] === 'phpunit' && keys.at(-2) === 'exclude';
    entries.push([keys.slice(-MAX_DEPTH, isLeftOut ? -1 : undefined), content.trim()]);
  }
  return entries;
}

function entriesOfLines(text: string): Entry[] {
  const blocks: string[] = [];
  return text.split('\n').flatMap((raw): Entry[] => {
    const line = raw.trim();
    const block = LINE_BLOCK.exec(line)?.[1];
    if (block) blocks.push(block.trim());
    if (line === '}') blocks.pop();
    const [, key, value = ''] = (!block && LINE_SETTING.exec(line)) || [];
    const plain = value.replace(/["'()]|\.toBigDecimal/g, '');
    const keys = [...blocks.slice(-MAX_DEPTH), ...(line.startsWith('test.') ? ['test'] : [])];
    if (key === 'minimum_coverage')
      return plain
        .split(',')
        .map((part) => [[...keys, part.match(/line|branch/)?.[0] ?? 'line', key], part.replace(/[^\d.]/g, '')]);
    return key ? [[[...keys, key], plain]] : [];
  });
}

async function entriesOf(file: string, text: string): Promise<Entry[]> {
  if (SCRIPTED.test(file)) {
    const tree = await readTree(file, text);
    return typeof tree === 'string' ? [] : entriesOfScript(tokensOf(tree.rootNode, javascript.dialect), []);
  }
  if (XML.test(file)) return entriesOfXml(text);
  return LINES.test(file) ? entriesOfLines(text) : entriesOfData(await parseDocument(file, text), []);
}

export async function readSettings(file: string, text: string): Promise<Setting[]> {
  const entries = await entriesOf(file, text);
  return entries.map(([keys, value]) => ({
    file,
    path: keys.join('.'),
    key: keys.at(-1) ?? '',
    value: value.replace(/,$/, ''),
  }));
}
