import type { SyntaxNode } from '../../syntax';
import { argumentsOf, flatten, isGroup, type Node, pathAt, show } from '../source/groups';
import { type Dialect, tokensOf } from '../source/tokens';

/** Something that keeps a test from counting, or with `focus`, keeps the others from running. */
export interface Mark {
  label: string;
  line: number;
  /** When it applies; empty for always. */
  condition: string;
  /** The condition with its variables' values, by which it is known after one is renamed. */
  resolved?: string;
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
  /** A helper that the runner calls before each test. */
  isSetUp?: boolean;
  /** A suite that makes test code of what is in it, in a file that also holds product code. */
  isTestCode?: boolean;
}

/** The tokens that a variable holds, such as a mark or a runner that was given a name. */
export type LookUp = (name: string) => string[] | undefined;

/** What differs between languages. Statements reach it with braces round every block. */
export interface Language {
  /** The names that runners collect. */
  testFile: RegExp;
  /** Other files that can hold tests or their helpers. */
  supportFile: RegExp;
  /** Finds tests in a file that is otherwise product code. */
  inlineTests?: RegExp;
  /** The runners find tests by their annotations, whatever the file is called. */
  collectsAnyFile?: true;
  dialect: Dialect;
  /** Calls can go without brackets. */
  hasBareCalls?: true;
  assertIsKeyword?: true;
  messageMayComeFirst?: true;
  /** Assertions, as their words with dots between, that take the member or the size before the collection. */
  subjectLast?: RegExp;
  /** A later definition of a name silently replaces an earlier one. */
  redefines?: true;
  /** A word that begins an assertion. */
  assertion: RegExp;
  /** A handler that catches a failed assertion, matched against what stands between its keyword and its block. */
  catchesFailure?: RegExp;
  declarationOf(statement: Node[], lookUp: LookUp): Declaration | undefined;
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

/** From a decorator, an annotation or an attribute, with or without its `@`. */
export function annotationOf(node: SyntaxNode, dialect: Dialect): Annotation {
  const tokens = tokensOf(node, dialect);
  return annotationAt(tokens, tokens[0]?.kind === 'symbol' ? 1 : 0);
}

export const childrenOfType = (node: SyntaxNode | undefined, type: RegExp): SyntaxNode[] =>
  node?.children.filter((child) => type.test(child.type)) ?? [];

/** A declaration's name and its line. */
export function nameOf(node: SyntaxNode): { name: string; line: number } {
  const name = node.childForFieldName('name');
  return { name: name?.text ?? '', line: (name ?? node).line };
}

const REASON = /^(?:reason|disabledReason|strict|allow_module_level)$/;

/** The arguments that say when a mark applies, without the reason, which can be reworded freely. */
export const conditionOf = (parts: Node[][]): string =>
  parts
    .filter(([first], i) => !REASON.test(first?.text ?? '') && (i === 0 || first?.kind !== 'string'))
    .map((part) => show(flatten(part)))
    .join(', ');

export const blockOf = (statement: Node[]): Node[] | undefined =>
  statement.findLast((node) => isGroup(node, '{'))?.items;
