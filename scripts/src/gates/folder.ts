// Gates are run from the repository's root, so one that belongs to a folder changes to it first.
import { shellWord } from '../system/strings';
import type { Gate } from './types';

export const inFolder = (folder: string, command: string): string =>
  folder === '.' ? command : `cd ${shellWord(folder.replace(/^-/, './-'))} && ${command}`;

/** The gate, whose commands were written for `folder`, as it is run from the root. */
export function placeGate(gate: Gate, folder: string): Gate {
  if (folder === '.') return gate;
  const { command, batch_command, server } = gate;
  return {
    ...gate,
    folder,
    command: inFolder(folder, command),
    ...(batch_command && { batch_command: inFolder(folder, batch_command) }),
    ...(server && { server: { ...server, command: inFolder(folder, server.command) } }),
  };
}

/** The command as it was written for its folder. */
export const ownCommand = ({ command, folder = '.' }: Pick<Gate, 'command' | 'folder'>): string =>
  command.startsWith(inFolder(folder, '')) ? command.slice(inFolder(folder, '').length) : command;

/** One spelling for the calls of a script that mean the same. Other names may be the manager's own commands. */
export const spelling = (command: string): string =>
  command
    .trim()
    .replace(/(?<=^|&& )npm run test$/, 'npm test')
    .replace(/(?<=^|&& )(pnpm|yarn) run (test|lint|build|typecheck|\w+:[\w:-]+)$/, '$1 $2');

/** `npm run test` is `npm test`. */
export const isSameCommand = (one: string, other: string): boolean => spelling(one) === spelling(other);
