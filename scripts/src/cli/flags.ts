import parse from 'yargs-parser';
import { badInput } from '../system/errors';
import type { Command } from './command';

// People's text stays as they typed it, even when it looks like a number or begins with a dash.
const LITERALLY = {
  'boolean-negation': false,
  'camel-case-expansion': false,
  'dot-notation': false,
  'nargs-eats-options': true,
  'parse-numbers': false,
  'parse-positional-numbers': false,
  'populate--': true,
  'short-option-groups': false,
  'unknown-options-as-args': true,
};

/** By yargs' own parser. The rest of yargs is slow to load, and only help needs it. */
export function parseFlags(
  name: string,
  command: Command,
  rest: string[],
): { words: string[]; flags: Record<string, unknown> } {
  const known = Object.entries(command.flags ?? {});
  const { argv, error } = parse.detailed(rest, {
    configuration: LITERALLY,
    boolean: ['json', ...known.flatMap(([key, { type }]) => (type === 'boolean' ? key : []))],
    narg: Object.fromEntries(known.flatMap(([key, { type }]) => (type === 'boolean' ? [] : [[key, 1]]))),
  });
  if (error) throw badInput(`${error.message}.`);
  const { _: loose, '--': literal = [], ...flags } = argv;
  const unknown = loose.map(String).find((word) => /^--?[a-z][\w-]*(=|$)/i.test(word));
  if (unknown) throw badInput(`elves ${name} has no flag ${unknown.split('=')[0]}.`);
  return { words: [...loose, ...literal].map(String), flags };
}
