import yargs from 'yargs';
import type { Command } from './command';

export function commandHelp(name: string, command: Command): Promise<string> {
  const positionals = Object.entries(command.positionals ?? {}).map(([key, { type, required, describe, choices }]) => {
    const word = key.toUpperCase() + (type === 'words' ? '…' : '');
    return {
      usage: required ? word : `[${word}]`,
      line: `\n  ${word}: ${describe}${choices ? ` (${choices.join(', ')})` : ''}`,
    };
  });
  const usage = ['elves', name, ...positionals.map((positional) => positional.usage)].join(' ');
  const parser = yargs().locale('en').scriptName('elves').help(false).version(false).wrap(110);
  for (const [flag, { describe, required, choices }] of Object.entries(command.flags ?? {})) {
    const notes = [choices && ` (${choices.join(', ')})`, required && ' (required)'].filter(Boolean).join('');
    parser.option(flag, { describe: describe + notes });
  }
  return parser
    .option('json', { describe: 'Answer with one JSON document' })
    .usage(`${usage}\n\n${command.summary}${positionals.map(({ line }) => line).join('')}`)
    .epilogue(`Example: ${command.example}`)
    .getHelp();
}
