// Follows a command line as a shell would, running nothing, and lists the programs that it could start.
import { type Assignment, type Command, forEachChild, parse, type Redirection, type SyntaxNode } from 'unbash';
import { type Call, programName, UNKNOWN } from './call';
import { outputOf } from './output';
import { applyBuiltin, type Scope, setParameters, subshell, variableIn } from './scope';
import { type Expander, expandFields, expandText, partsText } from './words';
import { type Inner, innerOf } from './wrappers';

interface Walk {
  calls: Call[];
  functions: Map<string, SyntaxNode>;
  written: Map<string, string>;
  steps: number;
}

const MAX_STEPS = 50_000;
const TOO_DEEP = /nesting/;

function step(walk: Walk): void {
  if (++walk.steps > MAX_STEPS) throw new RangeError('The command has too many steps.');
}

const expanderOf = (walk: Walk, scope: Scope): Expander => ({
  variable: (name) => variableIn(scope, name),
  substitute: (script) => (script ? visit(walk, subshell(scope), script) : UNKNOWN),
});

function assign({ name, value, append }: Assignment, scope: Scope, shell: Expander): void {
  const text =
    value.type === 'Word'
      ? expandText(value, shell)
      : `\n${value.elements.flatMap((word) => expandFields(word, shell)).join('\n')}`;
  scope.vars.set(name, (append ? (scope.vars.get(name) ?? '') : '') + text);
}

/** Notes the files that are written, and returns them with what arrives on standard input. */
function redirect(walk: Walk, scope: Scope, redirects: readonly Redirection[]): { input: string; files: string[] } {
  const shell = expanderOf(walk, scope);
  const files: string[] = [];
  let { input } = scope;
  for (const one of redirects) {
    if (one.type === 'HereDoc') {
      input = one.body.parts ? partsText(one.body.parts, shell) : one.body.text;
      continue;
    }
    const target = one.target ? expandText(one.target, shell) : '';
    if (one.operator.includes('>')) files.push(target);
    else input = one.type === 'HereString' || one.target?.text.startsWith('<(') ? target : UNKNOWN;
  }
  if (files.length > 0) walk.calls.push({ name: '>', args: files, cwd: scope.cwd, vars: scope.vars, input: '' });
  return { input, files };
}

function runInner(walk: Walk, outer: Scope, inner: Inner): string {
  const scope = subshell(outer, { cwd: inner.cwd || outer.cwd });
  for (const pair of inner.vars ?? []) scope.vars.set(pair.split('=', 1).join(), pair.slice(pair.indexOf('=') + 1));
  if ('words' in inner) return run(walk, scope, inner.words);
  scope.vars.set('0', inner.params?.[0] ?? 'sh');
  setParameters(scope, inner.params?.slice(1) ?? []);
  return visit(walk, { ...scope, input: '' }, parse(inner.script));
}

function run(walk: Walk, scope: Scope, [program = '', ...args]: string[]): string {
  step(walk);
  const body = walk.functions.get(program);
  if (body) {
    // While a function runs its name means the program, which also ends a recursion.
    walk.functions.delete(program);
    setParameters(scope, args);
    const output = visit(walk, scope, body);
    walk.functions.set(program, body);
    return output;
  }
  if (program === 'eval') return visit(walk, scope, parse(args.join(' ')));
  if (['command', 'builtin'].includes(program) && args[0] === 'cd') return run(walk, scope, args);
  const call = { name: programName(program), args, cwd: scope.cwd, vars: new Map(scope.vars), input: scope.input };
  walk.calls.push(call);
  applyBuiltin(scope, call);
  const outputs = innerOf(call, walk.written).map((inner) => runInner(walk, scope, inner));
  return outputs.length > 0 && call.name !== 'find' ? outputs.join('\n') : outputOf(call);
}

function visitCommand(walk: Walk, scope: Scope, node: Command): string {
  const shell = expanderOf(walk, scope);
  const words = node.name ? expandFields(node.name, shell) : [];
  for (const arg of node.args) {
    if (arg.type === 'Assignment') assign(arg, scope, shell);
    else for (const field of expandFields(arg, shell)) words.push(field);
  }
  const assignments = node.prefix.filter((item) => item.type === 'Assignment');
  const own = { ...scope, vars: node.name && assignments.length > 0 ? new Map(scope.vars) : scope.vars };
  for (const assignment of assignments) assign(assignment, own, expanderOf(walk, own));
  const { input, files } = redirect(walk, scope, node.redirects);
  if (words.length === 0) return '';
  own.input = input;
  const output = run(walk, own, words);
  scope.cwd = own.cwd;
  if (words[0] === 'read') scope.vars = own.vars;
  for (const file of files) if (output !== UNKNOWN) walk.written.set(programName(file), output);
  return node.redirects.some((one) => one.operator.includes('>') && !one.descriptor) ? '' : output;
}

/** Returns what the node would print. Every branch is taken, because any of them could be. */
function visit(walk: Walk, scope: Scope, node: SyntaxNode): string {
  step(walk);
  switch (node.type) {
    case 'Script':
      // After any other error a shell runs no more than the parser could read.
      if (node.errors?.some(({ message }) => TOO_DEEP.test(message))) throw new RangeError('The command is too deep.');
      break;
    case 'Command':
      return visitCommand(walk, scope, node);
    case 'Subshell':
      return visit(walk, subshell(scope), node.body);
    case 'Statement':
      return visit(walk, node.background ? subshell(scope) : scope, node.command);
    case 'Redirected': {
      const inner = { ...scope, input: redirect(walk, scope, node.redirects).input };
      const output = visit(walk, inner, node.command);
      scope.cwd = inner.cwd;
      return output;
    }
    case 'Pipeline':
      if (node.commands.length < 2) break;
      return node.commands.reduce((input, command) => visit(walk, subshell(scope, { input }), command), scope.input);
    case 'Function':
      walk.functions.set(node.name.value, node.body);
      return '';
    case 'For': {
      const values = node.wordlist?.flatMap((word) => expandFields(word, expanderOf(walk, scope))) ?? [];
      const outputs = (values.length > 0 ? values : [UNKNOWN]).map((value) => {
        scope.vars.set(node.name.value, value);
        return visit(walk, scope, node.body);
      });
      return outputs.join('\n');
    }
    case 'Word':
      expandText(node, expanderOf(walk, scope));
      return '';
  }
  const outputs: string[] = [];
  forEachChild(node, (child) => outputs.push(visit(walk, scope, child)));
  // Programs whose output is unknown are mostly silent, as in `$(cd src && pwd)`.
  const known = outputs.filter((output) => output && output !== UNKNOWN);
  return known.length > 0 ? known.join('\n') : outputs.includes(UNKNOWN) ? UNKNOWN : '';
}

/** Throws a RangeError for a command that is too large or too deep to follow. */
export function callsIn(command: string, cwd: string): Call[] {
  const walk: Walk = { calls: [], functions: new Map(), written: new Map(), steps: 0 };
  visit(walk, { cwd, earlier: [], vars: new Map(), input: '' }, parse(command));
  return walk.calls;
}
