// Import this lazily, not the package: that is CommonJS, and as a chunk of its own it has no named exports.
import { Lexer, Parser, parse } from 'yaml';

/** The document and a scalar are on the parser's stack too. */
const NOT_NESTING = 2;

/** Building a value recurses, and a stack that ends inside a regular expression kills Node. This first pass does not. */
function nestsDeeper(text: string, limit: number): boolean {
  const parser = new Parser();
  for (const token of new Lexer().lex(text)) {
    Array.from(parser.next(token));
    if (parser.stack.length > limit + NOT_NESTING) return true;
  }
  return false;
}

/** Throws a RangeError for text that nests deeper than `maxDepth`. */
export function parseYaml(text: string, maxDepth = 100): unknown {
  if (nestsDeeper(text, maxDepth)) throw new RangeError(`nested more than ${maxDepth} levels deep`);
  return parse(text, { logLevel: 'error' });
}
