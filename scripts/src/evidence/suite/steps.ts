// A gate's command as the simple commands that it comes to, so that its tests can run without its linters.
import path from 'node:path/posix';
import { type Command, forEachChild, parse, type SyntaxNode } from 'unbash';
import { kindOfName } from '../../gates/order';

export interface Word {
  /** As written, and as the program gets it. */
  text: string;
  value: string;
}

export interface Step {
  text: string;
  /** Variables set for it alone, as written. */
  variables: string[];
  /** Empty for shell source that is more than a simple command. */
  words: Word[];
  /** Where it runs, from the repository's root. */
  folder: string;
}

export type ReadScripts = (folder: string) => Record<string, unknown>;

const MANAGERS = ['npm', 'pnpm', 'yarn', 'bun'];
const LAUNCHER = /^(?:npx|pnpm|yarn|bunx|exec|uv|poetry|pipenv|bundle|run|python[\d.]*|cross-env|env|-.*|\w+=.*)$/;
const LINTER =
  /^(?:eslint|standard|semistandard|xo|oxlint|biome|prettier|stylelint|tslint|jshint|markdownlint\S*|knip|publint|attw|tsd|tstyche|dtslint|flow|ruff|flake8|pylint|black|isort|mypy|pyright|golangci-lint|staticcheck|gofmt|rubocop|phpstan|phpcs|shellcheck|go vet|cargo (?:clippy|fmt|check)|(?:vue-)?tsc .*--noEmit)(?: |$)/;
/** Programs that can at most read the code's text. */
const INERT = /^(?:test|\[|true|false|:|echo|printf|exit|sleep|cd|export|ls|cat|grep|egrep|rg|wc|head|tail|touch|rm)$/;
const DEEPEST = 5;

function simpleCommands(source: string): (Command | { type: 'other'; pos: number; end: number })[] | undefined {
  const { commands, errors } = parse(source);
  const [statement] = commands;
  if (!statement || commands.length > 1 || statement.background || errors?.length) return undefined;
  const { command } = statement;
  if (command.type === 'AndOr' && command.operators.some((operator) => operator !== '&&')) return undefined;
  return (command.type === 'AndOr' ? command.commands : [command]).map((each) =>
    each.type === 'Command' && each.redirects.length === 0 ? each : { type: 'other', pos: each.pos, end: each.end },
  );
}

function split(source: string, start: string): Step[] {
  let folder = start;
  const commands = simpleCommands(source);
  if (!commands) return [{ text: `(${source}\n)`, variables: [], words: [], folder }];
  return commands.map((command) => {
    const textOf = ({ pos, end }: { pos: number; end: number }): string => source.slice(pos, end);
    const parts = command.type === 'Command' && command.name ? [command.name, ...command.args] : [];
    const words = parts.map((part) => ({ text: part.text, value: part.type === 'Word' ? part.value : part.text }));
    const variables = command.type === 'Command' ? command.prefix.map(textOf) : [];
    const step = { text: textOf(command), variables, words, folder };
    if (words[0]?.value === 'cd') folder = path.join(folder, words[1]?.value ?? '');
    return step;
  });
}

/** The script of package.json that a step calls, and the words that it passes on. */
function scriptCall({ words, variables }: Step): { name: string; extra: string[] } | undefined {
  const [manager, ...rest] = words.filter(({ value }) => value !== '-s' && value !== '--silent');
  if (!manager || !MANAGERS.includes(manager.value) || variables.length > 0) return undefined;
  const isRun = rest[0]?.value === 'run';
  const [name, ...extra] = isRun ? rest.slice(1) : rest;
  const isOwnFlag = extra.length > 0 && extra[0]?.value !== '--';
  if (!name || isOwnFlag || (manager.value === 'bun' && !isRun)) return undefined;
  return { name: name.value, extra: extra.slice(1).map(({ text }) => text) };
}

function expand(step: Step, readScripts: ReadScripts, depth: number): Step[] {
  const call = depth < DEEPEST ? scriptCall(step) : undefined;
  const scripts = call ? readScripts(step.folder) : {};
  if (!call || typeof scripts[call.name] !== 'string') return [step];
  if (['lint', 'format', 'typecheck'].includes(kindOfName(call.name))) return [];
  const sources = [
    scripts[`pre${call.name}`],
    [scripts[call.name], ...call.extra].join(' '),
    scripts[`post${call.name}`],
  ];
  const inner = sources.flatMap((source) => (typeof source === 'string' ? split(source, step.folder) : []));
  // A script's `cd` and `export` end with it, and its npm_ variables come from the manager.
  if (inner.some(({ text }) => /^(?:cd|export) |\bnpm_/.test(text))) return [step];
  const [bins] = split('export PATH="$PWD/node_modules/.bin:$PATH"', step.folder);
  return [bins as Step, ...inner.flatMap((each) => expand(each, readScripts, depth + 1))];
}

function isLinter({ words }: Step): boolean {
  const names = words.map(({ value }) => path.basename(value));
  const first = names.findIndex((name) => !LAUNCHER.test(name));
  return first >= 0 && LINTER.test(names.slice(first).join(' '));
}

/** The steps of a command, through package.json's scripts, less those that lint, format or check types. */
export function stepsOf(command: string, readScripts: ReadScripts): Step[] {
  return split(command, '.')
    .flatMap((step) => expand(step, readScripts, 0))
    .filter((step) => !isLinter(step));
}

function runsCode(node: SyntaxNode): boolean {
  let found = node.type === 'Command' && node.name !== undefined && !INERT.test(node.name.value);
  forEachChild(node, (child) => {
    found ||= runsCode(child);
  });
  return found;
}

export const isInert = ({ text }: Step): boolean => !/\$\(|`/.test(text) && !runsCode(parse(text));
