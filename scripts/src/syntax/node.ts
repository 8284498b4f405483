// A syntax tree as plain objects, under tree-sitter's own names. It holds none of the parser's memory, so nothing is freed.
import type { Language } from './languages';

export interface Tree {
  language: Language;
  rootNode: SyntaxNode;
  /** Whether the grammar passed over some text, in an ERROR node, assumed a missing token, or it is nested too deeply. */
  hasError: boolean;
}

/** A text, with the offset at which each of its lines starts. */
export class Source {
  private readonly lineStarts = [0];

  constructor(readonly text: string) {
    for (let i = text.indexOf('\n'); i >= 0; i = text.indexOf('\n', i + 1)) this.lineStarts.push(i + 1);
  }

  lineAt(index: number): number {
    let [low, high] = [0, this.lineStarts.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((this.lineStarts[middle] as number) <= index) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}

export class SyntaxNode {
  readonly children: SyntaxNode[] = [];

  constructor(
    readonly source: Source,
    readonly parent: SyntaxNode | undefined,
    readonly type: string,
    /** False for keywords and punctuation, whose type is their text. */
    readonly isNamed: boolean,
    /** The name by which the parent holds it, such as `body` or `condition`. */
    readonly field: string | undefined,
    /** Offsets into the JavaScript string, not bytes. */
    readonly startIndex: number,
    readonly endIndex: number,
  ) {}

  get text(): string {
    return this.source.text.slice(this.startIndex, this.endIndex);
  }

  /** Counted from 1. */
  get line(): number {
    return this.source.lineAt(this.startIndex);
  }

  /** The line of its last character. */
  get endLine(): number {
    return this.source.lineAt(Math.max(this.startIndex, this.endIndex - 1));
  }

  get isComment(): boolean {
    return this.type.endsWith('comment');
  }

  /** Without comments, which can stand anywhere. */
  get namedChildren(): SyntaxNode[] {
    return this.children.filter((child) => child.isNamed && !child.isComment);
  }

  childForFieldName(field: string): SyntaxNode | undefined {
    return this.children.find((child) => child.field === field);
  }

  /** This node and all below it, in the order of the text. */
  descendants(): SyntaxNode[] {
    const found: SyntaxNode[] = [];
    const waiting: SyntaxNode[] = [this];
    for (let node = waiting.pop(); node; node = waiting.pop()) {
      found.push(node);
      for (let i = node.children.length - 1; i >= 0; i--) waiting.push(node.children[i] as SyntaxNode);
    }
    return found;
  }

  descendantsOfType(types: string | readonly string[]): SyntaxNode[] {
    const wanted = new Set([types].flat());
    return this.descendants().filter(({ type }) => wanted.has(type));
  }
}
