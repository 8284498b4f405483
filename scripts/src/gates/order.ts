// What kind a gate is, and when it runs.
import type { GateKind } from '../schemas/settings/gates';
import type { Gate } from './types';

/** In running order. */
export const GATE_KINDS: GateKind[] = ['format', 'lint', 'typecheck', 'build', 'test', 'e2e', 'custom', 'smoke'];

/** The first that fits a name decides, so `test:types` is a type check and `test:e2e` an end-to-end test. */
const KIND_WORDS: [GateKind, string[]][] = [
  ['smoke', ['smoke', 'preview']],
  ['e2e', ['e2e', 'playwright', 'cypress']],
  ['typecheck', ['typecheck', 'typechecks', 'types', 'type', 'typing', 'tsc', 'mypy', 'pyright']],
  ['format', ['format', 'formatting', 'fmt', 'prettier']],
  ['lint', ['lint', 'lints', 'linter', 'eslint', 'clippy', 'vet', 'ruff', 'rubocop']],
  ['test', ['test', 'tests', 'unit', 'spec', 'pytest', 'vitest', 'jest']],
  ['build', ['build', 'compile']],
];

export const wordsOf = (name: string): string[] =>
  name
    .replace(/(?<=[a-z]{2})(?=[A-Z][a-z])/g, ' ')
    .toLowerCase()
    .match(/[a-z\d]+/g) ?? [];

export function kindOfName(name: string): GateKind {
  const words = wordsOf(name);
  return KIND_WORDS.find(([, known]) => known.some((word) => words.includes(word)))?.[0] ?? 'custom';
}

/** Preview and smoke gates: they come last, and only once the local gates pass. */
export const isLate = (gate: Gate): boolean => gate.kind === 'smoke' || gate.server !== undefined;

const rankOf = (gate: Gate): number => GATE_KINDS.indexOf(gate.kind) + (isLate(gate) ? GATE_KINDS.length : 0);

export const inRunningOrder = (gates: Gate[]): Gate[] => gates.toSorted((a, b) => rankOf(a) - rankOf(b));

/** The gates in turns, local ones first. Independent gates share one, at the place of the last of them. */
export function turnsOf(gates: Gate[]): Gate[][] {
  return [gates.filter((gate) => !isLate(gate)), gates.filter(isLate)].flatMap((stage) => {
    const together = stage.filter((gate) => gate.independent);
    return stage.flatMap((gate) => (gate === together.at(-1) ? [together] : gate.independent ? [] : [[gate]]));
  });
}
