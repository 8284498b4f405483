// How the project lays out JSON. Formatters read no .git/info/exclude, and JSON has no comment to turn them off with.
import fs from 'node:fs';
import path from 'node:path';
import { SECOND } from '../../system/clock';
import { type JsonStyle, PLAIN_JSON } from '../../system/json-style';
import { readState, SESSION_FILE, statePath, writableStatePath } from '../../system/layout';
import { runProgramSync } from '../../system/process';
import { writeJson } from '../../system/text';

const STYLE_FILE = 'json-style.json';
const PRETTIER_CONFIG = /^(\.prettierrc|prettier\.config\.)/;
const FORMATTERS = { biome: ['format', '--stdin-file-path'], prettier: ['--stdin-filepath'] };

const textOf = (root: string, name: string): string =>
  fs.statSync(path.join(root, name), { throwIfNoEntry: false })?.isFile()
    ? fs.readFileSync(path.join(root, name), 'utf8')
    : '';

const usesBiome = (root: string): string => textOf(root, 'biome.json') || textOf(root, 'biome.jsonc');

/** The sections of .editorconfig that bear on JSON, the strongest first. */
const editorConfig = (root: string): string[] =>
  textOf(root, '.editorconfig')
    .split(/^(?=\[)/m)
    .filter((section) => /^\[(\*\*?\]|\*[^\]]*\bjson\b)/.test(section))
    .reverse();

/** From the text of the settings, for a formatter that is not installed here. The first value found wins. */
export function guessJsonStyle(root: string): JsonStyle {
  const biome = usesBiome(root);
  const prettier = fs.readdirSync(root).flatMap((name) => (PRETTIER_CONFIG.test(name) ? textOf(root, name) : []));
  const inManifest = /"prettier"\s*:\s*\{[^}]*/.exec(textOf(root, 'package.json'))?.[0] ?? '';
  const text = [...(biome ? [biome] : [...prettier, inManifest]), ...editorConfig(root)].join('\n');
  const value = (keys: string): string | undefined =>
    new RegExp(`\\b(?:${keys})["']?\\s*[:=]\\s*["']?(\\w+)`).exec(text)?.[1];
  const usesTabs = /^(tab|true)$/.test(value('useTabs|indentStyle|indent_style') ?? (biome ? 'tab' : ''));
  const columns = Math.min(Number(value('tabWidth|indentWidth|indent_size')) || PLAIN_JSON.columns, 16);
  return {
    indent: usesTabs ? '\t' : ' '.repeat(columns),
    columns,
    width: Number(value('printWidth|lineWidth|max_line_length')) || PLAIN_JSON.width,
    eol: value('endOfLine|lineEnding|end_of_line') === 'crlf' ? '\r\n' : '\n',
  };
}

/** Has the formatter lay out lists of every length at two depths. The longest that stay on one line give its width. */
function measureStyle(root: string, program: string, args: string[]): JsonStyle | undefined {
  const lists = Object.fromEntries(Array.from({ length: 320 }, (_none, n) => [`k${1000 + n}`, ['x'.repeat(n), '']]));
  const input = JSON.stringify({ ...lists, inner: lists }, null, 1);
  const { code, stdout } = runProgramSync(program, [...args, SESSION_FILE], {
    cwd: root,
    input,
    timeoutMs: 20 * SECOND,
  });
  const [, eol, indent] = /^\{(\r?\n)([ \t]+)"/.exec(stdout.toString()) ?? [];
  if (code !== 0 || !eol || !indent) return undefined;
  const flat = stdout
    .toString()
    .split(eol)
    .filter((line) => /"k\d+": \[".*\],$/.test(line));
  const [outer = 0, inner = 0] = [1, 2].map((depth) =>
    Math.max(0, ...flat.map((line) => (line.startsWith(`${indent.repeat(depth)}"`) ? line.trim().length : 0))),
  );
  return inner > 0 && outer > inner ? { indent, eol, columns: outer - inner, width: 2 * outer - inner } : undefined;
}

/** Asks the project's own formatter where it is installed, since its settings may be code or another package. */
export function learnJsonStyle(root: string): void {
  const name = usesBiome(root) ? 'biome' : 'prettier';
  const program = path.join(root, 'node_modules', '.bin', name);
  const measured = fs.existsSync(program) ? measureStyle(root, program, FORMATTERS[name]) : undefined;
  writeJson(writableStatePath(root, STYLE_FILE), measured ?? guessJsonStyle(root));
}

export const recallJsonStyle = (root: string): JsonStyle =>
  readState<JsonStyle>(statePath(root, STYLE_FILE)) ?? guessJsonStyle(root);
