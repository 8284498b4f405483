import { commands } from '../generated/commands';
import { badInput } from '../system/errors';
import type { Command, Parameter } from './command';
import { parseFlags } from './flags';

export type Arguments = Parameters<Command['run']>[0];

/** The command that the first one or two words name, and the words after them. */
export function findCommand(argv: string[]): { name: string; rest: string[] } | undefined {
  for (const length of [2, 1]) {
    const name = argv.slice(0, length).join(' ');
    if (Object.hasOwn(commands, name)) return { name, rest: argv.slice(length) };
  }
  return undefined;
}

function checkedValue(label: string, parameter: Parameter, given: unknown): unknown {
  const values = given === undefined ? [] : [given].flat();
  if (parameter.type === 'boolean') return values.at(-1) === true;
  if (parameter.required && values.length === 0) throw badInput(`${label} is missing: ${parameter.describe}`);
  if (values.some((value) => typeof value !== 'string' || value.trim() === ''))
    throw badInput(`${label} needs a value.`);
  if (parameter.type === 'words') return values;
  if (values.length > 1) throw badInput(`${label} was given more than once.`);
  const [value] = values as string[];
  if (value === undefined) return undefined;
  if (parameter.choices && !parameter.choices.includes(value)) {
    throw badInput(`${label} is "${value}", but must be one of: ${parameter.choices.join(', ')}.`);
  }
  if (parameter.type !== 'number') return value;
  if (!/^\d+(\.\d+)?$/.test(value)) throw badInput(`${label} is "${value}", but must be a number, zero or more.`);
  return Number(value);
}

/** Checks the words against the command's parameters. */
export async function parseArguments(name: string, command: Command, rest: string[]): Promise<Arguments> {
  const { words, flags } = parseFlags(name, command, rest);
  const args: Record<string, unknown> = { json: flags.json === true };
  for (const [key, parameter] of Object.entries(command.positionals ?? {})) {
    args[key] = checkedValue(
      key.toUpperCase(),
      parameter,
      parameter.type === 'words' ? words.splice(0) : words.shift(),
    );
  }
  if (words.length > 0) throw badInput(`"${words[0]}" is one word too many. Put text with spaces in quotes.`);
  for (const [key, parameter] of Object.entries(command.flags ?? {}))
    args[key] = checkedValue(`--${key}`, parameter, flags[key]);
  return args as Arguments;
}
