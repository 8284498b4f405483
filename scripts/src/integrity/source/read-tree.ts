import { type ParseFailure, type Tree, tryParse } from '../../syntax';

/** JavaScript with Flow's types is close enough to TSX. A last line with no end would be an error in Go. */
export async function readTree(file: string, text: string): Promise<Tree | ParseFailure> {
  const tree = await tryParse(file, `${text}\n`);
  if (typeof tree === 'string' || !tree.hasError || tree.language !== 'javascript') return tree;
  const typed = await tryParse(`${file}.tsx`, text);
  return typeof typed === 'string' || typed.hasError ? tree : typed;
}
