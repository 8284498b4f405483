// The calls that declare tests and suites in JavaScript: `it`, `describe` and their modifiers and aliases.
import { argumentsOf, flatten, isGroup, type Node, pathAt, show, titleOf } from '../source/groups';
import { conditionOf, type Declaration, type LookUp, type Mark } from './language';

const RUNNER = /^(?:(?:t|Deno|QUnit)\.(?=test))?[xf]?(?:it|test|specify|describe|context|suite)(?:\.|$)/;
const WRAPPER =
  /^(?=.*(?:If|On|Only|Unless|When|Except|[sS]kip|[mM]aybe))(?:[a-z]+(?=[A-Z]))??([iI]t|[tT]est|[dD]escribe)(?![a-z])/;
const SUITE = /\b[xf]?(?:describe|context|suite)\b/;
const MODIFIER =
  /^(?:[xf]?(?:it|test|specify|describe|context|suite)|t|Deno|QUnit|skip|only|todo|fixme|fail(?:s|ing)?|ignore|skipIf|runIf|todoIf|if|each|for|concurrent|sequential|serial|parallel|shuffle|cb)$/;
const SILENCING = /^(?:x(?:it|test|specify|describe|context)|skip|todo|fixme|fail(?:s|ing)?|ignore|expectFailure)$/;
const FOCUSING = /^(?:only|fit|fdescribe)$/;
const CONDITIONAL = /^(?:skipIf|runIf|todoIf|if)$/;
const MAX_LINKS = 8;

export const isFunction = (nodes: Node[]): boolean => nodes.some(({ text }) => text === '=>' || text === 'function');

export function bodyOf(nodes: Node[]): Node[] {
  const last = nodes.at(-1);
  return isGroup(last, '{') ? (last?.items ?? []) : nodes.slice(nodes.findIndex(({ text }) => text === '=>') + 1);
}

/** Options such as `{ skip: true }`, as node:test, vitest and Deno take them. */
function optionMarks(options: Node | undefined): Mark[] {
  return argumentsOf(options).flatMap(([key, , ...value]) => {
    const name = titleOf(key && [key]);
    const spelt = show(flatten(value));
    if (!key || !(SILENCING.test(name) || name === 'only') || spelt === 'false') return [];
    const condition = spelt === 'true' || spelt.startsWith('"') ? '' : spelt || name;
    return [{ label: `the option ${name}`, line: key.line, condition, focus: name === 'only' }];
  });
}

/** A chain such as `it.skipIf(a).each(b)("title", body)`: its words, each with the group that follows it. */
function readChain(statement: Node[]): { links: [string, Node | undefined][]; call?: Node; rest: Node[] } {
  const links: [string, Node | undefined][] = [];
  for (let at = 0; at < statement.length && links.length < MAX_LINKS; at++) {
    const node = statement[at];
    const word = isGroup(node, '[') ? titleOf(node?.items) : (node?.text ?? '');
    if (word === '.') continue;
    if (isGroup(node, '(')) return { links, call: node, rest: statement.slice(at + 1) };
    if (!MODIFIER.test(word)) break;
    const takesArgument = CONDITIONAL.test(word) || word === 'each' || word === 'for';
    if (takesArgument && statement[at + 1]?.text === '<') {
      at = Math.max(
        at,
        statement.findIndex((next, i) => i > at && next.text === '>' && isGroup(statement[i + 1], '(')),
      );
    }
    links.push([word, takesArgument ? statement[++at] : undefined]);
  }
  return { links, rest: [] };
}

function rowsOf(table: Node | undefined): Node[][] {
  if (table?.kind !== 'string') return isGroup(table?.items?.[0], '[') ? argumentsOf(table?.items?.[0]) : [];
  const lines = table.text.slice(1, -1).trim().split('\n').slice(1);
  return lines.map((line) => [
    {
      ...table,
      text: `"${line
        .split('|')
        .map((cell) => cell.trim())
        .join(' | ')}"`,
    },
  ]);
}

export function runnerCall(statement: Node[]): Declaration | undefined {
  if (!RUNNER.test(pathAt(statement, 0).path)) return undefined;
  const { links, call, rest } = readChain(statement);
  const [title = [], ...others] = argumentsOf(call);
  const label = links.map(([word]) => word).join('.');
  const line = statement[0]?.line ?? 1;
  const callback = others.find(isFunction);
  const isTitled = title[0]?.kind === 'string' && (others.length > 0 || !/^test\.(?:skip|fixme|fail)$/.test(label));
  if (!callback && !isTitled) return undefined;
  const marks = links.flatMap(([word, group]): Mark[] => {
    if (CONDITIONAL.test(word)) return [{ label, line, condition: conditionOf(argumentsOf(group)) }];
    return SILENCING.test(word) || FOCUSING.test(word)
      ? [{ label, line, condition: '', focus: FOCUSING.test(word) }]
      : [];
  });
  const settings = others.filter((part) => part !== callback);
  const timeout: Node = { kind: 'word', text: 'timeout', line };
  return {
    kind: SUITE.test(label) ? 'suite' : 'test',
    name: titleOf(title),
    line,
    body: callback ? bodyOf(callback) : settings.flat(),
    header: [...settings.flatMap((part) => (part[0]?.kind === 'number' ? [timeout, ...part] : part)), ...rest],
    marks: [...marks, ...settings.flatMap(([first]) => (isGroup(first, '{') ? optionMarks(first) : []))],
    rows: links.flatMap(([word, group]) => (word === 'each' || word === 'for' ? rowsOf(group) : [])),
  };
}

/** The mark that an expression such as `isWindows ? it : it.skip` puts on the tests that it declares. */
function markOfRunner(runner: string[], label: string, line: number): Mark[] {
  const has = (pattern: RegExp): boolean => runner.some((token) => pattern.test(token));
  const question = runner.indexOf('?');
  if (has(FOCUSING)) return [{ label, line, condition: '', focus: true }];
  if (question < 0 && !has(CONDITIONAL)) return has(SILENCING) ? [{ label, line, condition: '' }] : [];
  const skipsFirst = runner.slice(question, runner.lastIndexOf(':')).some((token) => SILENCING.test(token));
  const when = question < 0 ? show(runner) : `${skipsFirst ? 'if' : 'unless'} ${show(runner.slice(0, question))}`;
  return [{ label, line, condition: `skipped under a condition: ${when}` }];
}

/** A test that is declared through a variable, a choice in brackets, or an imported wrapper such as `itOnLinux`. */
export function aliasCall(statement: Node[], lookUp: LookUp): Declaration | undefined {
  const [first] = statement;
  if (!first || !(first.kind === 'word' || isGroup(first, '('))) return undefined;
  const value = first.items ? flatten(first.items) : (lookUp(first.text) ?? []);
  const runner = value.find((token, i) => RUNNER.test(token) && (i === 0 || /^[?:]$/.test(value[i - 1] ?? '')));
  const wrapper = WRAPPER.exec(first.text)?.[1];
  if (!runner && !wrapper) return undefined;
  // `testIf(isLinux)('title', body)`
  const isCurried = isGroup(statement[1], '(') && isGroup(statement[2], '(');
  const rest = statement.slice(isCurried ? 2 : 1);
  const [title, ...others] = argumentsOf(rest.findLast((node) => isGroup(node, '(')));
  if (title?.[0]?.kind !== 'string' || !others.some(isFunction)) return undefined;
  const declared = runnerCall([
    { ...first, kind: 'word', text: SUITE.test(runner ?? wrapper?.toLowerCase() ?? '') ? 'describe' : 'it' },
    ...rest,
  ]);
  const { line } = first;
  const label = first.items ? 'a choice of runner' : first.text;
  const condition = `skipped under a condition: ${show(flatten(statement.slice(0, isCurried ? 2 : 1)))}`;
  const marks = runner ? markOfRunner(value, label, line) : [{ label, line, condition }];
  return declared && { ...declared, marks: [...marks, ...(declared.marks ?? [])] };
}
