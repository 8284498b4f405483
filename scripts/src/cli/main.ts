import { version } from '../../../package.json';
import { commands } from '../generated/commands';
import { badInput, ElvesError, EXIT, messageOf } from '../system/errors';
import type { Outcome } from './command';
import { invocation } from './invocation';
import { findCommand, parseArguments } from './parse';

async function help(words: string[]): Promise<Outcome> {
  const { familyOverview, listCommands, namesUnder, overview } = await import('./overview');
  const [first = '-'] = words;
  if (first.startsWith('-')) return overview();
  const name = findCommand(words)?.name ?? '';
  const command = (await commands[name]?.())?.default;
  if (!command && namesUnder(first).length > 0) return familyOverview(first);
  if (!command) throw await (await import('./help')).unknownCommand(words);
  const text = await (await import('./help')).commandHelp(name, command);
  const family = namesUnder(name);
  return {
    text: family.length > 0 ? `${text}\n\n${await listCommands('Commands', family)}` : text,
    data: { help: text },
  };
}

async function dispatch(argv: string[], options: string[]): Promise<Outcome> {
  const words = argv[0] === '--json' ? [...argv.slice(1, 3), '--json', ...argv.slice(3)] : argv;
  const [first = 'help'] = words;
  if (first === '--version') return { text: version, data: { version } };
  if (first === '--get-yargs-completions') return (await import('./help')).complete(words.slice(2));
  if (first === 'help') return help(words.slice(1));
  if (options.includes('--help') || options.includes('-h')) return help(words);
  const found = findCommand(words);
  const load = found && commands[found.name];
  if (!found || !load) throw await (await import('./help')).unknownCommand(words);
  const command = (await load()).default;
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
