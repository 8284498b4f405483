import type { SyntaxNode, Tree } from '../../syntax';

/** A source file as the change leaves it. */
export interface CodeFile {
  file: string;
  text: string;
  /** Undefined where no parser reads it. */
  tree?: Tree;
  /** The tests inside it, which take no faults. */
  testNodes: Set<SyntaxNode>;
  touched: Set<number>;
  fresh: Set<number>;
}
