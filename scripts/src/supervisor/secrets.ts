// GitHub's token is for a worker's commands. It must not reach its prompt, or stay in the log of what it printed.
import fs from 'node:fs';
import { TOKEN_VARIABLES } from '../github/address';

const CHUNK_BYTES = 4 * 1024 * 1024;
const SHORTEST = 8;

export const tokensOf = (env: NodeJS.ProcessEnv): string[] =>
  [...TOKEN_VARIABLES, 'ELVES_CHECKS_TOKEN']
    .map((name) => env[name]?.trim() ?? '')
    .filter((token) => token.length >= SHORTEST);

export const withoutTokens = (text: string, tokens: string[]): string =>
  tokens.reduce((rest, token) => rest.replaceAll(token, '[redacted]'), text);

/** In place and in pieces, since a log can be hundreds of megabytes and the disk can be full. */
export function blankTokens(file: string, tokens: string[]): void {
  if (tokens.length === 0 || !fs.existsSync(file)) return;
  const overlap = Math.max(...tokens.map((token) => Buffer.byteLength(token)));
  const chunk = Buffer.allocUnsafe(CHUNK_BYTES + overlap);
  const fd = fs.openSync(file, 'r+');
  try {
    for (let start = 0, size = fs.fstatSync(fd).size; start < size; start += CHUNK_BYTES) {
      const piece = chunk.subarray(0, fs.readSync(fd, chunk, 0, chunk.length, start));
      for (const token of tokens)
        for (let at = piece.indexOf(token); at >= 0; at = piece.indexOf(token, at + 1))
          fs.writeSync(fd, '*'.repeat(Buffer.byteLength(token)), start + at);
    }
  } finally {
    fs.closeSync(fd);
  }
}
