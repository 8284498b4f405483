// What yargs does for us: a command's help, the nearest command to a typo, and completion. It is slow to load.
import yargs, { type Argv } from 'yargs';
import { commands } from '../generated/commands';
import { badInput, type ElvesError } from '../system/errors';
import type { Command, Outcome } from './command';
import { namesUnder } from './overview';
import { findCommand } from './parse';

const newParser = (): Argv => yargs().locale('en').scriptName('elves').help(false).version(false).exitProcess(false);

/** The words that can come first or, given the first, second. */
const wordsAfter = (first?: string): string[] => [
  ...new Set(
    first === undefined
      ? ['help', ...Object.keys(commands)].map((name) => name.split(' ')[0] ?? '')
      : namesUnder(first).map((name) => name.split(' ')[1] ?? ''),
  ),
];

function suggestionFor(word: string, known: string[]): string {
  let suggestion = '';
  const parser = newParser().recommendCommands();
  for (const name of known) parser.command(name, '');
  parser
    .fail((message) => {
      suggestion = ` ${message}`;
    })
    .parseSync([word]);
  return suggestion;
}

export function unknownCommand([first = '', second = '']: string[]): ElvesError {
  const family = wordsAfter(first);
  if (family.length > 0)
    return badInput(`elves ${first} needs one of: ${family.join(', ')}.${second && suggestionFor(second, family)}`);
  return badInput(`There is no command "${first}".${suggestionFor(first, wordsAfter())}`, 'elves --help');
}

/** Answers the shell. The last word is the one being typed; with nothing to offer, the shell offers files. */
export async function complete(words: string[]): Promise<Outcome> {
  const [typed, before] = [words.at(-1) ?? '', words.slice(words[0] === 'help' && words.length > 1 ? 1 : 0, -1)];
  const { flags = {} } = (await commands[findCommand(before)?.name ?? '']?.())?.default ?? {};
  const offers = typed.startsWith('-')
    ? [...Object.keys(flags), 'json', 'help'].map((flag) => `--${flag}`)
    : (flags[before.at(-1)?.slice(2) ?? '']?.choices ?? (before.length < 2 ? wordsAfter(before[0]) : []));
  const completions = offers.filter((offer) => offer.startsWith(typed));
  return { text: completions.join('\n'), data: { completions } };
}

/** For zsh where that is the person's shell, and otherwise for bash. */
export function completionScript(): Promise<string> {
  return new Promise((resolve) => {
    newParser()
      .completion('completion')
      .parse(['completion'], {}, (_error, _args, script) => resolve(script));
  });
}

const VALUE_NAMES: Record<string, string> = {
  'agent-command': 'COMMAND',
  base: 'REV',
  batch: 'ID',
  'body-file': 'FILE',
  branch: 'NAME',
  by: 'NAME',
  check: 'COMMAND',
  checkpoint: 'TIME',
  drop: 'ID',
  file: 'FILE',
  head: 'REV',
  out: 'FILE',
  through: 'ID',
  until: 'TIME',
  why: 'REASON',
};

export function commandHelp(name: string, command: Command): Promise<string> {
  const positionals = Object.entries(command.positionals ?? {}).map(([key, { type, required, describe, choices }]) => {
    const word = key.toUpperCase() + (type === 'words' ? '…' : '');
    return {
      usage: required ? word : `[${word}]`,
      line: `\n  ${word}: ${describe}${choices ? ` (${choices.join(', ')})` : ''}`,
    };
  });
  const usage = ['elves', name, ...positionals.map((positional) => positional.usage)].join(' ');
  const parser = newParser().wrap(110);
  for (const [flag, { type, describe, required, choices }] of Object.entries(command.flags ?? {})) {
    const value =
      type === 'boolean' ? '' : type === 'number' ? ' N' : ` ${choices?.join('|') ?? VALUE_NAMES[flag] ?? 'VALUE'}`;
    parser.option(flag + value, { describe: required ? `${describe} (required)` : describe });
  }
  return parser
    .option('json', { describe: 'Answer with one JSON document' })
    .usage(`${usage}\n\n${command.summary}${positionals.map(({ line }) => line).join('')}`)
    .epilogue(`Example: ${command.example}`)
    .getHelp();
}
