// The list of commands: the few that a person types, then the rest by what they are for.
import { commands } from '../generated/commands';
import { columns } from '../system/strings';
import type { Outcome } from './command';

const FIRST = ['demo', 'plan', 'preflight', 'run', 'status', 'report', 'revise', 'stop', 'resume'];

/** By a command's first word. Whatever is not named here is the agent's, and follows the loop's own commands. */
const GROUPS: [heading: string, words: string[]][] = [
  ['Setting up', ['install', 'uninstall', 'doctor', 'package', 'config', 'notify', 'completion']],
  ["Plans and the project's records", ['plan', 'history', 'gaps', 'adr', 'features']],
  [
    'For the agent, in a run',
    ['start', 'next', 'batch', 'gates', 'challenge', 'integrity', 'commit', 'review', 'judge', 'pr', 'ready', 'finish'],
  ],
];

export const namesUnder = (word: string): string[] =>
  Object.keys(commands).filter((name) => name.startsWith(`${word} `));

export async function listCommands(heading: string, names: string[]): Promise<string> {
  const rows = names.map(async (name) => [`  elves ${name}`, (await commands[name]?.())?.default.summary ?? '']);
  return `${heading}:\n${columns(await Promise.all(rows))}`;
}

export function commandGroups(): [heading: string, names: string[]][] {
  const rest = new Set(Object.keys(commands));
  const take = (names: string[]): string[] => names.filter((name) => rest.delete(name));
  const first = take(FIRST);
  const groups = GROUPS.map(([heading, words]): [string, string[]] => [
    heading,
    take(words.flatMap((word) => [word, ...namesUnder(word)])),
  ]);
  groups.at(-1)?.[1].push(...rest);
  return [['From the evening to the morning', first], ...groups];
}

export async function overview(): Promise<Outcome> {
  const lists = await Promise.all(commandGroups().map(([heading, names]) => listCommands(heading, names)));
  const text = [
    'Elves carries a plan through to one pull request, with proof. You merge it.\nExample: elves run docs/plans/payments.md --until 07:30',
    ...lists,
    '`elves help COMMAND` shows its flags. Every command takes --json.',
  ].join('\n\n');
  return { text, data: { commands: Object.keys(commands) } };
}

export async function familyOverview(word: string): Promise<Outcome> {
  const names = namesUnder(word);
  const example = (await commands[names[0] ?? '']?.())?.default.example;
  return { text: `${await listCommands('Commands', names)}\n\nExample: ${example}`, data: { commands: names } };
}
