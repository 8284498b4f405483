// The state of one shell, and the built-in commands that change it.
import { type Call, fieldsOf, pathFrom, UNKNOWN } from './call';
import { readOptions } from './options';
import { inheritedVariable } from './words';

export interface Scope {
  cwd: string;
  /** Folders to come back to, the latest last. */
  earlier: string[];
  /** A list is kept as lines. */
  vars: Map<string, string>;
  input: string;
}

export const subshell = (scope: Scope, changes: Partial<Scope> = {}): Scope => ({
  ...scope,
  earlier: [...scope.earlier],
  vars: new Map(scope.vars),
  ...changes,
});

export function variableIn(scope: Scope, name: string): string | undefined {
  if (name === 'PWD') return scope.cwd;
  if (name === 'OLDPWD') return scope.earlier.at(-1) ?? UNKNOWN;
  return scope.vars.get(name === '*' ? '@' : name) ?? inheritedVariable(name);
}

/** Sets `$1` onwards. */
export function setParameters(scope: Scope, values: string[]): void {
  for (let i = 0; i < 9; i++) scope.vars.set(String(i + 1), values[i] ?? '');
  scope.vars.set('@', values.join('\n'));
}

export function applyBuiltin(scope: Scope, { name, args, input }: Call): void {
  if (name === 'popd' || (name === 'cd' && args[0] === '-')) {
    scope.cwd = scope.earlier.pop() ?? scope.cwd;
  } else if (['cd', 'pushd', 'Set-Location'].includes(name)) {
    const [folder = variableIn(scope, 'HOME') ?? UNKNOWN] = readOptions(args).operands;
    scope.earlier.push(scope.cwd);
    scope.cwd = pathFrom(scope.cwd, folder);
  } else if (['read', 'mapfile', 'readarray'].includes(name)) {
    const value = fieldsOf(input)[0] ?? UNKNOWN;
    for (const variable of readOptions(args, '-d -p -n -u').operands) scope.vars.set(variable, value);
  } else if (name === 'shift') {
    setParameters(scope, (scope.vars.get('@') ?? '').split('\n').slice(1));
  }
}
