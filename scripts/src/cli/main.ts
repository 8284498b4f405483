import { version } from '../../../package.json';
import { commands } from '../generated/commands';
import { badInput, ElvesError, EXIT, messageOf } from '../system/errors';
import { columns } from '../system/strings';
import type { Outcome } from './command';
import { invocation } from './invocation';
import { findCommand, parseArguments } from './parse';

const namesUnder = (group: string): string[] => Object.keys(commands).filter((name) => name.startsWith(`${group} `));

async function listCommands(names: string[]): Promise<string> {
  const rows = names.map(async (name) => [`  elves ${name}`, (await commands[name]?.())?.default.summary ?? '']);
  return `Commands:\n${columns(await Promise.all(rows))}`;
}

async function overview(group: string | undefined): Promise<Outcome> {
  const names = group ? namesUnder(group) : Object.keys(commands);
  const example = group
    ? (await commands[names[0] ?? '']?.())?.default.example
    : 'elves run docs/plans/payments.md --until 07:30';
  const text = `${await listCommands(names)}\n\nEvery command takes --help and --json.\nExample: ${example}`;
  return { text, data: { commands: names } };
}

async function dispatch(argv: string[], options: string[]): Promise<Outcome> {
  const words = argv[0] === '--json' ? [...argv.slice(1, 3), '--json', ...argv.slice(3)] : argv;
  const [first] = words;
  const wantsHelp = options.includes('--help') || options.includes('-h');
  if (first === '--version') return { text: version, data: { version } };
  if (first === undefined || first === 'help' || (wantsHelp && first.startsWith('-'))) return overview(undefined);
  const found = findCommand(words);
  const load = found && commands[found.name];
  if (!found || !load) {
    const family = namesUnder(first);
    if (family.length > 0 && wantsHelp) return overview(first);
    if (family.length > 0)
      throw badInput(`elves ${first} needs one of: ${family.map((name) => name.split(' ')[1]).join(', ')}.`);
    throw badInput(`There is no command "${first}".`, 'elves --help');
  }
  const command = (await load()).default;
  if (wantsHelp) {
    const family = namesUnder(found.name);
    const help = await (await import('./help')).commandHelp(found.name, command);
    return { text: family.length > 0 ? `${help}\n\n${await listCommands(family)}` : help, data: { help } };
  }
  const args = await parseArguments(found.name, command, found.rest).catch((error: unknown) => {
    throw badInput(messageOf(error), `For example: ${command.example}`);
  });
  invocation.name = found.name;
  return command.run(args);
}

function failure(error: unknown): Outcome {
  if (process.env.ELVES_DEBUG) console.error(error);
  const known = error instanceof ElvesError;
  const text = known ? error.message : `Elves failed: ${messageOf(error)}\n→ Set ELVES_DEBUG=1 to see where.`;
  return { text, code: known ? error.code : EXIT.outside, data: { ok: false, error: text, ...(known && error.data) } };
}

export async function main(argv: string[]): Promise<void> {
  const options = argv.includes('--') ? argv.slice(0, argv.indexOf('--')) : argv;
  // A reader that has gone, as after `| head`, is no failure of ours.
  process.stdout.on('error', () => {});
  const { text, data, code = EXIT.yes } = await dispatch(argv, options).catch(failure);
  process.exitCode = code;
  if (options.includes('--json'))
    process.stdout.write(`${JSON.stringify({ ok: code === EXIT.yes, ...data }, null, 2)}\n`);
  else if (text) (code === EXIT.usage || code === EXIT.outside ? process.stderr : process.stdout).write(`${text}\n`);
}
