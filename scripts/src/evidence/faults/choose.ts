// Which of the possible faults to plant, and in what order.
import type { SyntaxNode } from '../../syntax';
import type { Change } from '../change/read';
import type { CodeFile } from './code-file';
import { type Fault, type FaultKind, findBodyFaults, findLineFaults } from './faults';
import { ancestorsOf, nodesOn } from './shapes';
import { isRoutine } from './statements';

/** A change that a test fails without needs only a sample. One that none fails without has nothing else to show. */
const SAMPLE = { kinds: ['branch', 'statement', 'condition'], eachLine: 1, eachFunction: 3, all: 12 };
const THOROUGH = { kinds: ['branch', 'statement', 'sharp', 'condition'], eachLine: 4, eachFunction: 8, all: 24 };

export const firstLine = ({ fresh, touched }: CodeFile): number => Math.max(1, [...fresh, ...touched][0] ?? 1);

/** Takes one of each group in turn, so that a cut falls evenly. */
export function interleave<T>(groups: T[][]): T[] {
  const rounds = Math.max(0, ...groups.map(({ length }) => length));
  return Array.from({ length: rounds }, (_, i) => groups.flatMap((group) => group.slice(i, i + 1))).flat();
}

export function groupBy<T>(items: T[], keyOf: (item: T) => unknown): T[][] {
  const groups = new Map<unknown, T[]>();
  for (const item of items) {
    if (!groups.has(keyOf(item))) groups.set(keyOf(item), []);
    groups.get(keyOf(item))?.push(item);
  }
  return [...groups.values()];
}

function chooseLineFaults(change: Change, limits: typeof SAMPLE): Fault[] {
  const oldWords = new Set(change.removedText.match(/\w+/g));
  const isNew = (text: string): boolean =>
    text.match(/\w+/g)?.some((word) => !oldWords.has(word)) ?? !change.removedText.includes(text);
  const rank = (kind: FaultKind): number => limits.kinds.indexOf(kind);
  const all = change.code
    .flatMap((source) => findLineFaults(source, source.fresh, isNew))
    .filter(({ kind }) => rank(kind) >= 0)
    .sort((a, b) => rank(a.kind) - rank(b.kind));
  const few = groupBy(all, ({ source, line }) => `${line} ${source.file}`).flatMap((on) =>
    on.slice(0, limits.eachLine),
  );
  const byFunction = groupBy(few, ({ owner, source }) => owner ?? source);
  return interleave(byFunction.map((faults) => faults.slice(0, limits.eachFunction))).slice(0, limits.all);
}

/** Whole files that no parser reads, then whole functions, then single lines. */
export function chooseFaults(change: Change, isThorough: boolean): Fault[] {
  const files = change.code
    .filter(({ tree }) => !tree)
    .map(
      (source): Fault => ({ kind: 'file', source, line: firstLine(source), action: "The file's change was undone" }),
    );
  const lines = chooseLineFaults(change, isThorough ? THOROUGH : SAMPLE);
  const fresh = change.code.map((source) => findBodyFaults(source, source.fresh));
  const bodies =
    fresh.flat().length + lines.length > 0
      ? fresh
      : change.code.map((source) => findBodyFaults(source, source.touched));
  // That an old function does something is no news, where a fault in its new lines can say more.
  const isNeeded = ({ owner, source, line }: Fault): boolean =>
    source.fresh.has(line) || !lines.some((fault) => fault.owner === owner);
  return [...files, ...interleave(bodies).filter(isNeeded), ...lines];
}

const LITERAL =
  /^(?:string_fragment|string_content|\w+_string_literal_content|regex_pattern|number|integer|float|\w*(?:int|integer|float)_literal)$/;
const NO_BEHAVIOUR = /^(?:import|export)_(?:from_)?(?:statement|declaration|spec)$|^(?:use|using)_/;

/** A text, pattern or number that the old code had nowhere. A change that brings one does more than rearrange. */
export function findNewValues({ code, oldText }: Change): { source: CodeFile; node: SyntaxNode }[] {
  const isImport = (node: SyntaxNode): boolean =>
    ancestorsOf(node).some(
      (above) =>
        (NO_BEHAVIOUR.test(above.type) &&
          !above.childForFieldName('declaration') &&
          !above.childForFieldName('value')) ||
        /^(?:require|import)\b/.test(above.childForFieldName('function')?.text ?? ''),
    );
  const isNew = (node: SyntaxNode): boolean =>
    LITERAL.test(node.type) && !/^[01]$/.test(node.text) && !oldText.includes(node.text.trim());
  return code.flatMap((source) =>
    nodesOn(source, source.fresh)
      .filter((node) => isNew(node) && !isImport(node) && !isRoutine(node))
      .slice(0, 1)
      .map((node) => ({ source, node })),
  );
}
