// Which of the project's tasks a command calls.
import { denoTasks } from './deno';
import { stringsOf, valueIn } from './manifests';
import { MANIFEST, membersOf, scriptsOf } from './packages';
import { composerScripts } from './php';
import { pythonTasks } from './python';
import { justRecipes, makeTargets } from './recipes';
import { taskfileTasks } from './taskfile';
import type { Folder } from './tree';
import type { Task } from './types';
import { isPositional, takeOptions } from './words';

export interface Call {
  task: Task;
  folder: Folder;
  /** Words that the caller adds to the task's last command. */
  extra: string[];
}

type Caller = (args: string[], folder: Folder) => Call[];

const FOLDER_FLAGS = ['-C', '--prefix', '--dir', '--cwd', '--directory'];
const FILTER_FLAGS = ['--filter', '-F', '--workspace', '--scope'];
const EVERY_MEMBER = ['-r', '--recursive', '--workspaces', '-ws', 'workspaces', 'recursive'];
const MANAGER_WORDS = ['run', 'run-script', 'workspaces', 'foreach', 'recursive'];
const NOT_SCRIPTS = ['install', 'ci', 'exec', 'dlx', 'x', 'publish', 'pack'];

const matches = (pattern: string, name: string): boolean => {
  if (!pattern.includes('*')) return pattern === name;
  const parts = pattern.split('*');
  return name.startsWith(parts[0] ?? '') && name.endsWith(parts.at(-1) ?? '');
};

/** pnpm takes `/^test:.+/`. Its leading letters are enough, and spare us running a pattern from a file. */
const asGlob = (name: string): string => (name.startsWith('/') ? `${/^\/\^?([\w:-]*)/.exec(name)?.[1]}*` : name);

const callsTo = (
  tasksOf: (folder: Folder) => Task[],
  folders: Folder[],
  names: string[],
  extra: string[] = [],
): Call[] =>
  folders.flatMap((folder) =>
    tasksOf(folder)
      .filter((task) => names.some((name) => matches(asGlob(name), task.name)))
      .map((task) => ({ task, folder, extra })),
  );

/** A filter that we cannot read selects every member, which errs towards finding a hazard. */
function selected(folder: Folder, filters: string[]): Folder[] {
  const members = membersOf(folder);
  const chosen = members.filter((member) =>
    filters.some((filter) =>
      [member.path, `./${member.path}`, String(valueIn(member, MANIFEST, 'name'))].some((name) =>
        matches(filter, name),
      ),
    ),
  );
  return chosen.length > 0 ? chosen : members;
}

const afterDashes = (args: string[]): string[] => (args.includes('--') ? args.slice(args.indexOf('--') + 1) : []);
const beforeDashes = (args: string[]): string[] => (args.includes('--') ? args.slice(0, args.indexOf('--')) : args);

const manager =
  (...ownFilters: string[]): Caller =>
  (args, from) => {
    const places = takeOptions(args, FOLDER_FLAGS);
    const { values: filters, rest } = takeOptions(places.rest, [...FILTER_FLAGS, ...ownFilters]);
    const folder = from.at(places.values[0] ?? '.');
    const at = rest.findIndex((word) => isPositional(word) && !MANAGER_WORDS.includes(word));
    const name = rest[at] ?? '';
    if (NOT_SCRIPTS.includes(name) && !rest.includes('run')) return [];
    const isWide = filters.length > 0 || beforeDashes(rest).some((word) => EVERY_MEMBER.includes(word));
    const extra = rest.slice(at + 1).filter((word) => word !== '--');
    return callsTo(scriptsOf, isWide ? selected(folder, filters) : [folder], [name === 't' ? 'test' : name], extra);
  };

const eachMember: Caller = (args, folder) => {
  const { values, rest } = takeOptions(beforeDashes(args), FILTER_FLAGS);
  const names = rest.flatMap((word) => word.replace(/^--targets?=/, '').split(',')).filter(isPositional);
  const needed = names.flatMap((name) => stringsOf(valueIn(folder, 'turbo.json', 'tasks', name, 'dependsOn')));
  const all = [...names, ...needed.map((name) => name.replace('^', ''))];
  return callsTo(scriptsOf, selected(folder, values), all, afterDashes(args));
};

const several: Caller = (args, folder) =>
  callsTo(
    scriptsOf,
    [folder],
    args.filter(isPositional).map((word) => word.split(' ')[0] ?? ''),
  );

const first =
  (tasksOf: (folder: Folder) => Task[], verb?: string): Caller =>
  (args, folder) => {
    const [name = '', ...extra] = args.filter((word, i) => i > 0 || word !== verb);
    return callsTo(tasksOf, [folder], [name], extra);
  };

const make: Caller = (args, from) => {
  const { values, rest } = takeOptions(args, FOLDER_FLAGS);
  const folder = from.at(values[0] ?? '.');
  const targets = rest.filter((word) => isPositional(word) && !/^\d+$/.test(word));
  return callsTo(makeTargets, [folder], targets);
};

export const CALLERS = new Map<string, Caller>([
  ['npm', manager('-w')],
  ['pnpm', manager()],
  ['yarn', manager('workspace')],
  ['bun', (args, folder) => (['test', 'build'].includes(args[0] ?? '') ? [] : manager()(args, folder))],
  ['nr', manager()],
  ['node', (args, folder) => (args[0] === '--run' ? manager()(args, folder) : [])],
  ['deno', (args, folder) => (args[0] === 'task' ? first(denoTasks, 'task')(args, folder) : [])],
  ['just', first(justRecipes)],
  ['poe', first((folder) => pythonTasks(folder, 'poe'))],
  ['pdm', first((folder) => pythonTasks(folder, 'pdm'), 'run')],
  ['make', make],
  ['task', (args, folder) => callsTo(taskfileTasks, [folder], args.filter(isPositional))],
  [
    'composer',
    (args, folder) => first(composerScripts, /^run/.test(args[0] ?? '') ? args[0] : undefined)(args, folder),
  ],
  ...['turbo', 'lerna', 'nx'].map((name): [string, Caller] => [name, eachMember]),
  ...['run-s', 'run-p', 'npm-run-all', 'npm-run-all2'].map((name): [string, Caller] => [name, several]),
]);
