import yargs, { type Argv } from 'yargs';
import { badInput } from '../system/errors';
import type { Command } from './command';

function parserFor(command: Command): Argv {
  const parser = yargs()
    .locale('en')
    .scriptName('elves')
    .help(false)
    .version(false)
    .exitProcess(false)
    .wrap(110)
    .fail((message) => {
      throw badInput(`${message}.`);
    })
    // People's text stays as they typed it, even when it looks like a number or begins with a dash.
    .parserConfiguration({
      'boolean-negation': false,
      'camel-case-expansion': false,
      'dot-notation': false,
      'nargs-eats-options': true,
      'parse-numbers': false,
      'parse-positional-numbers': false,
      'populate--': true,
      'short-option-groups': false,
      'unknown-options-as-args': true,
    });
  for (const [name, { type, describe, required, choices }] of Object.entries(command.flags ?? {})) {
    const notes = [choices && ` (${choices.join(', ')})`, required && ' (required)'].filter(Boolean).join('');
    parser.option(name, { describe: describe + notes, ...(type === 'boolean' ? { type } : { nargs: 1 }) });
  }
  return parser.option('json', { type: 'boolean', describe: 'Answer with one JSON document' });
}

export function parseFlags(
  name: string,
  command: Command,
  rest: string[],
): { words: string[]; flags: Record<string, unknown> } {
  const { _: loose, '--': literal = [], ...flags } = parserFor(command).parseSync(rest);
  const unknown = loose.map(String).find((word) => /^--?[a-z][\w-]*(=|$)/i.test(word));
  if (unknown) throw badInput(`elves ${name} has no flag ${unknown.split('=')[0]}.`);
  return { words: [...loose, ...(literal as string[])].map(String), flags };
}

export function commandHelp(name: string, command: Command): Promise<string> {
  const positionals = Object.entries(command.positionals ?? {}).map(([key, { type, required, describe, choices }]) => {
    const word = key.toUpperCase() + (type === 'words' ? '…' : '');
    return {
      usage: required ? word : `[${word}]`,
      line: `\n  ${word}: ${describe}${choices ? ` (${choices.join(', ')})` : ''}`,
    };
  });
  const usage = ['elves', name, ...positionals.map((positional) => positional.usage)].join(' ');
  return parserFor(command)
    .usage(`${usage}\n\n${command.summary}${positionals.map(({ line }) => line).join('')}`)
    .epilogue(`Example: ${command.example}`)
    .getHelp();
}
