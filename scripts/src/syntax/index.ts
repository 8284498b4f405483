// Syntax trees. The parser and each grammar are loaded when a file first needs them.
import { languageOf } from './languages';
import type { Tree } from './node';

export { type Language, languageOf } from './languages';
export type { SyntaxNode, Tree } from './node';

export type ParseFailure = 'no-grammar' | 'too-large' | 'too-slow';

const MAX_LENGTH = 2 * 2 ** 20 + 1;

/** A file's tree, or why it has none. A file with syntax errors has one: see `hasError`. */
export async function tryParse(file: string, text: string): Promise<Tree | ParseFailure> {
  const language = languageOf(file);
  if (!language) return 'no-grammar';
  if (text.length > MAX_LENGTH) return 'too-large';
  return (await import('./tree-sitter')).parseAs(language, text);
}

export async function parse(file: string, text: string): Promise<Tree | undefined> {
  const tree = await tryParse(file, text);
  return typeof tree === 'string' ? undefined : tree;
}
