// Whether a rewritten test still notices what its old form did, by faults in the functions that it calls.
import { findWeakenings } from '../../integrity/compare';
import type { Finding } from '../../integrity/types';
import type { Rewrite } from '../../schemas/evidence';
import { parse } from '../../syntax';
import { readBlobs, splitNul, tryGit } from '../../system/git';
import { splitTests } from '../change/inline-tests';
import { roleOf } from '../change/roles';
import { groupBy, interleave } from '../faults/choose';
import { type Fault, findBodyFaults, findLineFaults } from '../faults/faults';
import { isFunction, nameOf } from '../faults/shapes';
import { wholeProbe } from '../suite/probes';
import { type Context, type Findings, narrowTo } from './context';
import { askAbout } from './faults';

const FAULTS_A_LINE = 8;
const MOST_SOURCES = 12;
/** How far above a changed assertion its subject is looked for. */
const LINES_ABOVE = 8;

/** The files in which an assertion was rewritten, each with its findings. */
export async function findRewritten({
  root,
  order,
  change,
}: Pick<Context, 'root' | 'order' | 'change'>): Promise<Finding[][]> {
  if (change.editedTests.length === 0) return [];
  const findings = await findWeakenings(root, order.base, order.head);
  const rewritten = findings.filter(({ nature, file }) => nature === 'changed' && change.tests.includes(file));
  return groupBy(rewritten, ({ file }) => file);
}

const wordsOf = (text: string): string[] => text.match(/[A-Za-z_$][\w$]*/g) ?? [];

const readFile = ({ root, imports }: Context, file: string): string =>
  readBlobs(root, [imports.files.get(file)?.blob ?? ''])[0]?.toString() ?? '';

/** The faults of each function that has one of these names, in the files that the test loads. */
async function findFaultsByName(context: Context, test: string, names: string[]): Promise<Map<string, Fault[]>> {
  const { root, order, imports } = context;
  const search = ['grep', '-IlzwF', '--no-color', '-f', '-', order.head];
  const files = splitNul((names.length > 0 && tryGit(root, search, { input: names.join('\n') })) || '')
    .map((match) => match.slice(order.head.length + 1))
    .filter((file) => roleOf(file) === 'code' && imports.usersOf(file).includes(test))
    .sort((a, b) => imports.usersOf(a).indexOf(test) - imports.usersOf(b).indexOf(test));
  const found = new Map<string, Fault[]>();
  for (const file of files.slice(0, MOST_SOURCES)) {
    const text = readFile(context, file);
    const tree = await parse(file, text);
    const testNodes = splitTests(text, tree).nodes;
    for (const fn of tree?.rootNode.descendants().filter(isFunction) ?? []) {
      const name = nameOf(fn)?.split('.').at(-1) ?? '';
      if (!names.includes(name)) continue;
      const all = new Set(Array.from({ length: fn.endLine - fn.line + 1 }, (_, i) => fn.line + i));
      const source = { file, text, tree, testNodes, touched: all, fresh: all };
      const faults = [...findLineFaults(source, all, () => true), ...findBodyFaults(source, all)];
      found.set(name, interleave([found.get(name) ?? [], interleave(groupBy(faults, ({ kind }) => kind))]));
    }
  }
  return found;
}

/** For each changed line, faults in what it is about: the functions named on it, or else on the nearest line above. */
async function findFaultsUnder(context: Context, test: string, lines: number[]): Promise<Fault[][]> {
  const text = readFile(context, test).split('\n');
  const near = lines.map((line) =>
    text
      .slice(Math.max(0, line - LINES_ABOVE), line)
      .reverse()
      .map(wordsOf),
  );
  const byName = await findFaultsByName(context, test, [...new Set(near.flat(2))]);
  return near.map((rows) => {
    const names = rows.map((words) => words.filter((word) => byName.has(word))).find(({ length }) => length > 0);
    return interleave([...new Set(names)].map((name) => byName.get(name) ?? [])).slice(0, FAULTS_A_LINE);
  });
}

async function compareForms(context: Context, rewrite: Rewrite, lines: number[]): Promise<void> {
  const narrow = narrowTo(context, [rewrite.file]);
  const probes = narrow.length > 0 ? narrow : context.gates.map(wholeProbe);
  const byLine = await findFaultsUnder(context, rewrite.file, lines);
  const noticed = new Set<Fault>();
  for (const fault of new Set(interleave(byLine))) {
    const verdict = await askAbout(context, probes, fault);
    if (verdict !== 'failed' && verdict !== 'passed') continue;
    rewrite.faults++;
    if (verdict === 'failed') noticed.add(fault);
    else if ((await askAbout(context, probes, fault, context.change.oldTests)) === 'failed') {
      Object.assign(rewrite, { verdict: 'weaker', missed: `${fault.source.file}:${fault.line}: ${fault.action}` });
      return;
    }
  }
  if (byLine.every((faults) => faults.some((fault) => noticed.has(fault)))) rewrite.verdict = 'same';
}

export async function tryRewrites(context: Context, findings: Findings): Promise<void> {
  const files = findings.oldTests === 'pass' ? await findRewritten(context) : [];
  findings.rewrites = files.map(([first]) => ({ file: first?.file ?? '', verdict: 'unmeasured', faults: 0 }));
  for (const [i, rewrite] of findings.rewrites.entries())
    await compareForms(
      context,
      rewrite,
      (files[i] ?? []).map(({ line }) => line),
    );
}
