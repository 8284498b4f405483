// The targets of a Makefile and the recipes of a justfile, read as text: asking either program would run code.
import { shellWord } from '../../system/strings';
import { type Folder, perFolder } from './tree';
import type { Task } from './types';

const MAKE_VARIABLE = /^(?:export +|override +)?([\w.-]+)[ \t]*([:?+]{0,2})=[ \t]*(.*)/;
const MAKE_RULE = /^([^\s:=#][^:=#]*)::?(?![:=])([^=;#]*)(?:;(.*)|#.*)?$/;
const MAKE_REFERENCE = /\$[({]([\w.-]+)[)}]/g;
const MAKE_INCLUDE = /^-?include +([\w./-]+)$/gm;
const MAKE_MESSAGE = /\$\((?:info|warning|error) .*/;
const JUST_VARIABLE = /^(?:export +)?([\w-]+) *:= *["']?(.*?)["']?$/;
const JUST_RECIPE = /^@?([\w-]+)((?: (?:[^:"']|"[^"]*"|'[^']*')*)?):(?!=)([^#]*)/;
const JUST_REFERENCE = /\{\{ *([\w-]+) *\}\}/g;
const JUST_REQUIRED_PARAMETER = /(?:^| )[+$]*[\w-]+(?= |$)/;
const QUOTED = /"[^"]*"|'[^']*'/g;
const LINE_PREFIX = /^\s*[@+-]*/;
const LONGEST_LINE = 2000;

const linesOf = (text: string): string[] =>
  text
    .replaceAll('\\\n', ' ')
    .split('\n')
    .map((line) => line.slice(0, LONGEST_LINE));

/** A variable that is set elsewhere, or by a function, is most often named after the program that it holds. */
function substitute(text: string, reference: RegExp, variables: Map<string, string>, depth = 0): string {
  return text
    .replace(reference, (_, name: string) => {
      const value = variables.get(name);
      if (value === undefined || depth > 2 || /\$[({]\w+ /.test(value)) return name.toLowerCase().replaceAll('_', '-');
      return substitute(value, reference, variables, depth + 1);
    })
    .slice(0, LONGEST_LINE);
}

function readMakefile(folder: Folder): Task[] {
  const file = ['GNUmakefile', 'makefile', 'Makefile'].find((name) => folder.files().includes(name));
  if (!file) return [];
  const text = folder.text(file);
  const included = [...text.matchAll(MAKE_INCLUDE)].map(([, name = '']) => folder.text(name));
  const variables = new Map<string, string>();
  const bodies = new Map<string, string[]>();
  const needed = new Map<string, string[]>();
  let current: string[][] = [];
  for (const line of linesOf([...included, text].join('\n'))) {
    const [, variable, operator, value = ''] = MAKE_VARIABLE.exec(line) ?? [];
    const [, targets, needs = '', inline = ''] = MAKE_RULE.exec(line) ?? [];
    if (line.startsWith('\t'))
      for (const body of current) body.push(line.replace(LINE_PREFIX, '').replace(MAKE_MESSAGE, ''));
    else if (variable) variables.set(variable, operator === '+' ? `${variables.get(variable) ?? ''} ${value}` : value);
    else if (targets) {
      const names = substitute(targets, MAKE_REFERENCE, variables).trim().split(/\s+/);
      for (const name of names)
        needed.set(
          name,
          needs.split(/\s+/).filter((need) => /^[\w.-]+$/.test(need)),
        );
      current = names.map((name) => bodies.set(name, bodies.get(name) ?? []).get(name) ?? []);
      for (const body of current) body.push(needs.trim() && `make ${needs.replace('|', '')}`, inline);
    }
  }
  // A pattern such as `test-%` is no target until someone fills it in.
  return [...bodies]
    .filter(([name]) => !name.includes('%'))
    .map(([name, lines]) => ({
      name,
      // Each line has a shell of its own, so a `cd` ends with it.
      body: lines.map((line) => `(${substitute(line, MAKE_REFERENCE, variables)}\n)`).join('\n'),
      needs: needed.get(name),
      command: `make ${shellWord(name)}`,
      source: `${folder.pathOf(file)}: ${name}`,
    }));
}

function readJustfile(folder: Folder): Task[] {
  const file = folder.files().find((name) => name.toLowerCase() === 'justfile') ?? folder.find('.justfile');
  if (!file) return [];
  const variables = new Map<string, string>();
  const recipes: Task[] = [];
  let mustConfirm = false;
  for (const line of linesOf(folder.text(file))) {
    const [, variable, value = ''] = JUST_VARIABLE.exec(line) ?? [];
    const [, name, parameters = '', needs = ''] = JUST_RECIPE.exec(line) ?? [];
    const last = recipes.at(-1);
    if (variable) variables.set(variable, value);
    else if (line.startsWith('[confirm')) mustConfirm = true;
    else if (/^\s/.test(line) && last)
      last.body += `\n(${substitute(line.replace(LINE_PREFIX, ''), JUST_REFERENCE, variables)}\n)`;
    else if (name) {
      const before = needs.replace(QUOTED, '').match(/[\w-]+/g) ?? [];
      recipes.push({
        name,
        needs: needs.includes('(') ? [] : before,
        body: before.map((need) => `just ${need}`).join('\n'),
        command: `just ${name}`,
        source: `${folder.pathOf(file)}: ${name}`,
        needsArguments: mustConfirm || JUST_REQUIRED_PARAMETER.test(parameters.replace(QUOTED, '')),
      });
      mustConfirm = false;
    }
  }
  return recipes;
}

export const makeTargets = perFolder(readMakefile);

export const justRecipes = perFolder(readJustfile);
