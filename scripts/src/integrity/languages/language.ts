import type { Lexicon, Node } from '../source/tokens';
import { argumentsOf, flatten, isGroup, pathAt, show } from '../source/tree';

/** Something that keeps a test from counting, or with `focus`, keeps the others from running. */
export interface Mark {
  label: string;
  line: number;
  /** When it applies; empty for always. */
  condition: string;
  focus?: boolean;
}

export interface Declaration {
  kind: 'test' | 'suite' | 'helper';
  name: string;
  line: number;
  body: Node[];
  /** Annotations and arguments outside the body, where time limits are set. */
  header?: Node[];
  marks?: Mark[];
  /** The cases of a parameterised test. */
  rows?: Node[][];
  /** Annotations that assert, such as `should_panic`. */
  expectations?: Node[][];
  /** A suite that makes test code of what is in it, in a file that also holds product code. */
  isTestCode?: boolean;
}

/** What differs between languages. Statements reach it with braces round every block. */
export interface Language {
  extension: RegExp;
  /** The names that runners collect. */
  testFile: RegExp;
  /** Other files that can hold tests or their helpers. */
  supportFile: RegExp;
  /** Finds tests in a file that is otherwise product code. */
  inlineTests?: RegExp;
  lexicon: Lexicon;
  addBraces?(tokens: Node[]): Node[];
  linesEndStatements: boolean;
  /** Calls can go without brackets. */
  hasBareCalls?: true;
  assertIsKeyword?: true;
  messageMayComeFirst?: true;
  /** A later definition of a name silently replaces an earlier one. */
  redefines?: true;
  /** A word that begins an assertion. */
  assertion: RegExp;
  /** A handler that catches a failed assertion, matched against what stands between its keyword and its block. */
  catchesFailure?: RegExp;
  declarationOf(statement: Node[]): Declaration | undefined;
  markOf(statement: Node[]): Mark | undefined;
  /** Marks on a whole file that are written as comments. */
  fileMarks?(text: string): Mark[];
}

export const TEST_FOLDER = /(?:^|\/)(?:tests?|specs?|__tests__|e2e|[\w-]+[-_]tests?)\//i;

export interface Annotation {
  path: string;
  /** The last word of the path. */
  name: string;
  line: number;
  arguments: Node[][];
}

export function annotationAt(nodes: Node[], at: number): Annotation {
  const { path, end } = pathAt(nodes, at);
  const rest = nodes[end];
  const name = path.slice(path.lastIndexOf('.') + 1);
  return { path, name, line: nodes[at]?.line ?? 1, arguments: isGroup(rest, '(') ? argumentsOf(rest) : [] };
}

/** The `@name(arguments)` of a Python or Java declaration. */
export const annotationsOf = (statement: Node[]): Annotation[] =>
  statement.flatMap(({ text }, i) => (text === '@' ? [annotationAt(statement, i + 1)] : []));

const REASON = /^(?:reason|disabledReason|strict|allow_module_level)$/;

/** The arguments that say when a mark applies, without the reason, which can be reworded freely. */
export const conditionOf = (parts: Node[][]): string =>
  parts
    .filter(([first], i) => !REASON.test(first?.text ?? '') && (i === 0 || first?.kind !== 'string'))
    .map((part) => show(flatten(part)))
    .join(', ');

export const blockOf = (statement: Node[]): Node[] | undefined =>
  statement.findLast((node) => isGroup(node, '{'))?.items;
