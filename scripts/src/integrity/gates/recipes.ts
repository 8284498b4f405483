// The named scripts of a project: package scripts, make targets and the like.
import { type Invocation, purposeOf, readInvocations } from './commands';
import { listOf, parseDocument, recordOf } from './documents';

export interface Recipe {
  file: string;
  name: string;
  /** With those of the recipes that it calls in place of the calls. */
  invocations: Invocation[];
}

const MAKEFILE = /(?:^|\/)(?:(?:GNU)?makefile|\.?justfile|[^/]+\.mk)$/i;
const SHELL_SCRIPT =
  /(?:^|[/_-])(?:tests?|lint|check|ci|verify|coverage)(?:[-_]\w+)*\.(?:ba)?sh$|(?:^|\/)(?:scripts?|bin)\/(?:test|lint|check|ci)$/;
const MANIFEST =
  /(?:^|\/)(?:(?:package|composer)\.json|deno\.jsonc?|Taskfile\.ya?ml|tox\.ini|pyproject\.toml|elves\.config\.json)$/;
/** A just recipe's parameters can have defaults, which a make variable's `=` never follows so closely. */
const TARGET = /^@?([\w./%-][^:=#]*(?:=["'][^:#]*)?):(?![:=])([^#]*)/;
const VARIABLE = /^(?:export +)?(\w+) *[:?]?= *(.*)/;
const QUOTED = /^"(.*)"$/;
const REFERENCE = /\$[({](\w+)[)}]|\{\{ *(\w+) *\}\}/g;
const CALLER = /^(?:npm|pnpm|yarn|bun|deno|make|\$[({]MAKE[)}]|just|task|poe|run-[sp]|npm-run-all2?|concurrently)$/;
const MAX_INVOCATIONS = 500;

export const holdsRecipes = (file: string): boolean =>
  [MAKEFILE, SHELL_SCRIPT, MANIFEST].some((pattern) => pattern.test(file));

type Scripts = Map<string, Invocation[]>;

function readMakefile(text: string): Scripts {
  const lines = text.replaceAll('\\\n', ' ').split('\n');
  const variables = new Map(
    lines.map((line) => VARIABLE.exec(line) ?? []).map(([, name, value]) => [name, value?.replace(QUOTED, '$1')]),
  );
  const ignoresErrors = lines.some((line) => line.startsWith('.IGNORE:'));
  const scripts: Scripts = new Map();
  let current: Invocation[] = [];
  for (const raw of lines) {
    const line = raw.replace(REFERENCE, (whole, make, just) => variables.get(make ?? just) ?? whole);
    const [, target, needs = ''] = TARGET.exec(line) ?? [];
    if (target) {
      const [prerequisites = '', ...inline] = needs.split(';');
      const calls = prerequisites
        .split(/\s+/)
        .filter(Boolean)
        .map((name) => `make ${name}`);
      const name = target.split(' ')[0] ?? '';
      current = scripts.get(name) ?? [];
      for (const invocation of readInvocations([...calls, inline.join(';')].join('\n'), true)) current.push(invocation);
      if (!name.startsWith('.')) scripts.set(name, current);
    } else if (/^\s/.test(line)) {
      const prefix = /^[\s@+-]*/.exec(line)?.[0] ?? '';
      const excuse = prefix.includes('-') ? 'the - before it' : ignoresErrors ? '.IGNORE' : undefined;
      for (const invocation of readInvocations(line.slice(prefix.length), false))
        current.push({ ...invocation, excuse: excuse ?? invocation.excuse });
    }
  }
  return scripts;
}

/** A task's commands, whether it is a string, a list or a table. */
function scriptOf(task: unknown): string {
  if (typeof task === 'string') return task;
  if (Array.isArray(task)) return task.map(scriptOf).join(' && ');
  const { command, cmd, cmds, commands, shell, task: called, deps } = recordOf(task);
  const calls = [...listOf(deps), ...listOf(called)].map((name) => `task ${name}`);
  return [
    ...calls,
    ...listOf(command ?? cmd ?? cmds ?? commands ?? shell).map((step) =>
      Array.isArray(step) ? step.filter((word) => typeof word === 'string').join(' ') : scriptOf(step),
    ),
  ].join(' && ');
}

/** Task and tox can be told to carry on after a failure, and tox takes a `-` before a command as make does. */
function invocationsOf(task: unknown): Invocation[] {
  const lenient = ['ignore_error', 'ignore_outcome'].find((key) => /^true$/i.test(String(recordOf(task)[key])));
  return readInvocations(scriptOf(task), false).map((invocation) => ({
    ...invocation,
    excuse: lenient ?? (invocation.words[0] === '-' ? 'the - before it' : invocation.excuse),
  }));
}

async function readManifest(file: string, text: string): Promise<Scripts> {
  const document = await parseDocument(file, text);
  const tool = recordOf(document.tool);
  const tables = file.endsWith('tox.ini')
    ? [document]
    : [
        document.scripts,
        document.tasks,
        document.gates,
        recordOf(tool.poe).tasks,
        recordOf(tool.pdm).scripts,
        recordOf(tool.taskipy).tasks,
        recordOf(tool.tox).env,
        { testenv: recordOf(tool.tox).env_run_base },
      ];
  const tasks = tables.flatMap((table) => Object.entries(recordOf(table))).filter(([name]) => !name.startsWith('_'));
  return new Map(tasks.map(([name, task]) => [name, invocationsOf(task)]));
}

function resolve(name: string, scripts: Scripts, seen: Set<string>): Invocation[] {
  if (seen.has(name) || seen.size > MAX_INVOCATIONS) return [];
  seen.add(name);
  return [`pre${name}`, name, `post${name}`]
    .flatMap((part) => scripts.get(part)?.slice(0, MAX_INVOCATIONS) ?? [])
    .flatMap((invocation) => {
      const [caller = '', ...words] = invocation.words;
      const matching = (word: string): string[] =>
        word.endsWith('*')
          ? [...scripts.keys()].filter((other) => other.startsWith(word.replace(/\*+$/, '')))
          : scripts.has(word)
            ? [word]
            : [];
      const called = CALLER.test(caller)
        ? words.flatMap((word) => matching(word.replace(/^p?npm:/, ''))).filter((other) => other !== name)
        : [];
      if (called.length === 0) return invocation.purpose ? [invocation] : [];
      const passed = words.includes('--') ? words.slice(words.indexOf('--') + 1) : [];
      return called
        .flatMap((other) => resolve(other, scripts, seen))
        .map((inner) => ({
          ...inner,
          text: [inner.text, ...passed].join(' '),
          options: [...inner.options, ...passed],
          excuse: invocation.excuse ?? inner.excuse,
        }));
    });
}

/** Scripts for a person at a keyboard are no gates. */
const BY_HAND =
  /watch|debug|update|fix|write|dev\b|\bui\b|bench|release|publish|deploy|version|docs?\b|clean|^pre|^post|^(?:fmt|format)$/i;
const GATHERS = /^(?:all|ci|default|validate|qa|cover(?:age)?|cov|types?|testenv.*)$/;

export async function readRecipes(file: string, text: string): Promise<Recipe[]> {
  if (SHELL_SCRIPT.test(file)) {
    const invocations = readInvocations(text, /^#!.* -\w*e/.test(text)).filter(({ purpose }) => purpose);
    return [{ file, name: file.slice(file.lastIndexOf('/') + 1), invocations }];
  }
  const scripts = MAKEFILE.test(file) ? readMakefile(text) : await readManifest(file, text);
  const isGate = (name: string): boolean =>
    file.endsWith('elves.config.json') ||
    ((purposeOf(name) !== undefined || GATHERS.test(name)) && !BY_HAND.test(name));
  return [...scripts.keys()]
    .filter(isGate)
    .map((name) => ({ file, name, invocations: resolve(name, scripts, new Set()) }));
}
