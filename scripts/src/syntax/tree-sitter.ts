// The only file that touches tree-sitter.
import fs from 'node:fs';
import { createRequire } from 'node:module';
import v8 from 'node:v8';
import zlib from 'node:zlib';
import type * as TreeSitter from '@vscode/tree-sitter-wasm';
import { skillPath } from '../system/skill';
import type { Language } from './languages';
import { Source, SyntaxNode, type Tree } from './node';

/** Anything deeper is left as one leaf, so that those who walk a tree by recursion stay inside Node's stack. */
const MAX_DEPTH = 500;
/** Processor time, so that a busy machine gives the same answer. Only recovery from many errors takes so long. */
const MAX_MICROSECONDS = 10_000_000;

const FOLDER = 'scripts/dist/grammars';

// Not bundled: it calls import(), which a bundle lacks, from a scope that has a `require` of its own.
const binding = skillPath(FOLDER, 'tree-sitter.cjs');
const library: typeof TreeSitter = createRequire(binding)(binding);

const readWasm = (name: string): Buffer => zlib.gunzipSync(fs.readFileSync(skillPath(FOLDER, `${name}.wasm.gz`)));

/**
 * V8 would optimise a grammar's huge lexer function in the background, which costs more than all our parsing and holds
 * up the exit. The flags are put back, since V8 rejects a code cache that was made under other flags.
 */
function stopOptimising(): () => void {
  const flags = ['wasm-tier-up', 'wasm-dynamic-tiering'];
  for (const flag of flags) v8.setFlagsFromString(`--no-${flag}`);
  return () => {
    for (const flag of flags) v8.setFlagsFromString(`--${flag}`);
  };
}

const parsers = new Map<Language, TreeSitter.Parser>();

async function loadParser(language: Language): Promise<TreeSitter.Parser> {
  const loaded = parsers.get(language);
  if (loaded) return loaded;
  if (parsers.size === 0) {
    const options = { wasmBinary: readWasm('runtime'), locateFile: (file: string) => file };
    await library.Parser.init(options);
  }
  const grammar = await library.Language.load(readWasm(language));
  const parser = new library.Parser().setLanguage(grammar);
  parsers.set(language, parser);
  return parser;
}

function copyTree(cursor: TreeSitter.TreeCursor, source: Source): { rootNode: SyntaxNode; isCut: boolean } {
  const copyNode = (parent?: SyntaxNode): SyntaxNode => {
    const { nodeType, nodeIsNamed, currentFieldName, startIndex, endIndex } = cursor;
    const node = new SyntaxNode(
      source,
      parent,
      nodeType,
      nodeIsNamed,
      currentFieldName ?? undefined,
      startIndex,
      endIndex,
    );
    parent?.children.push(node);
    return node;
  };
  let [node, depth, isCut] = [copyNode(), 0, false];
  for (;;) {
    isCut ||= depth === MAX_DEPTH;
    if (depth < MAX_DEPTH && cursor.gotoFirstChild()) {
      depth++;
      node = copyNode(node);
      continue;
    }
    while (node.parent && !cursor.gotoNextSibling()) {
      cursor.gotoParent();
      [node, depth] = [node.parent, depth - 1];
    }
    if (!node.parent) return { rootNode: node, isCut };
    node = copyNode(node.parent);
  }
}

function parseWith(parser: TreeSitter.Parser, language: Language, text: string): Tree | 'too-slow' {
  const [started, startedAt] = [process.cpuUsage(), performance.now()];
  const isOverdue = (): boolean =>
    (performance.now() - startedAt) * 1000 > MAX_MICROSECONDS && process.cpuUsage(started).user > MAX_MICROSECONDS;
  const tree = parser.parse(text, null, { progressCallback: isOverdue });
  if (!tree) {
    // Or the next call would take up this text where it stopped.
    parser.reset();
    return 'too-slow';
  }
  const cursor = tree.walk();
  try {
    const { rootNode, isCut } = copyTree(cursor, new Source(text));
    return { language, rootNode, hasError: isCut || tree.rootNode.hasError };
  } finally {
    cursor.delete();
    tree.delete();
  }
}

let queue: Promise<unknown> = Promise.resolve();

/** One call at a time: grammars that load at once would be linked into the same memory. */
export function parseAs(language: Language, text: string): Promise<Tree | 'too-slow'> {
  const result = queue.then(async () => {
    const resume = stopOptimising();
    try {
      return parseWith(await loadParser(language), language, text);
    } finally {
      resume();
    }
  });
  queue = result.catch(() => {});
  return result;
}
