// Whether a rewritten test still notices what its old form did, by faults in the functions that it calls.
import { findWeakenings } from '../../integrity/compare';
import type { Finding } from '../../integrity/types';
import type { Rewrite } from '../../schemas/evidence';
import { parse } from '../../syntax';
import { readBlobs, splitNul, tryGit } from '../../system/git';
import { splitTests } from '../change/inline-tests';
import { roleOf } from '../change/roles';
import { groupBy, interleave } from '../source/choose';
import { type Fault, findBodyFaults, findLineFaults } from '../source/faults';
import { isFunction, nameOf } from '../source/shapes';
import { wholeProbe } from '../suite/probes';
import { type Context, type Findings, narrowTo } from './context';
import { askAbout } from './faults';

const MOST_FAULTS = 10;
const MOST_SOURCES = 5;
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
  const rewritten = findings.filter(({ kind, file }) => kind === 'assertion-changed' && change.tests.includes(file));
  return groupBy(rewritten, ({ file }) => file);
}

async function findFaultsUnder({ root, order, imports }: Context, test: string, lines: number[]): Promise<Fault[]> {
  const read = (file: string): string => readBlobs(root, [imports.files.get(file)?.blob ?? ''])[0]?.toString() ?? '';
  const text = read(test).split('\n');
  const near = lines.flatMap((line) => text.slice(Math.max(0, line - LINES_ABOVE), line + 1).reverse());
  const names = [...new Set(near.join('\n').match(/[\w$]+(?=\()/g))].slice(0, 40);
  const patterns = names.flatMap((name) => ['-e', name]);
  const found = names.length > 0 ? tryGit(root, ['grep', '-IlzwF', '--no-color', ...patterns, order.head]) : '';
  const files = splitNul(found ?? '')
    .map((match) => match.slice(order.head.length + 1))
    .filter((file) => roleOf(file) === 'code' && imports.usersOf(file).includes(test));
  const groups: Fault[][] = [];
  for (const file of files.slice(0, MOST_SOURCES)) {
    const code = read(file);
    const tree = await parse(file, code);
    const called = tree?.rootNode
      .descendants()
      .filter((node) => isFunction(node) && names.includes(nameOf(node) ?? ''));
    for (const { line, endLine } of called ?? []) {
      const all = new Set(Array.from({ length: endLine - line + 1 }, (_, i) => line + i));
      const source = { file, text: code, tree, testNodes: splitTests(code, tree).nodes, touched: all, fresh: all };
      const faults = [...findLineFaults(source, all, () => true), ...findBodyFaults(source, all)];
      groups.push(interleave(groupBy(faults, ({ kind }) => kind)));
    }
  }
  return interleave(groups).slice(0, MOST_FAULTS);
}

async function compareForms(context: Context, rewrite: Rewrite, lines: number[]): Promise<void> {
  const narrow = narrowTo(context, [rewrite.file]);
  const probes = narrow.length > 0 ? narrow : context.gates.map(wholeProbe);
  let noticed = 0;
  for (const fault of await findFaultsUnder(context, rewrite.file, lines)) {
    const verdict = await askAbout(context, probes, fault);
    if (verdict !== 'failed' && verdict !== 'passed') continue;
    rewrite.faults++;
    if (verdict === 'failed') noticed++;
    else if ((await askAbout(context, probes, fault, context.change.oldTests)) === 'failed') {
      Object.assign(rewrite, { verdict: 'weaker', missed: `${fault.source.file}:${fault.line}: ${fault.action}` });
      return;
    }
  }
  if (noticed > 0) rewrite.verdict = 'same';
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
