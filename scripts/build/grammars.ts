// Puts the parser and its grammars beside the bundle, compressed to a tenth of their size.
import fs from 'node:fs';
import path from 'node:path';
import zlib from 'node:zlib';
import { LANGUAGES } from '../src/syntax/languages';

const PACKAGE = 'node_modules/@vscode/tree-sitter-wasm';

export function packGrammars(outDir: string): void {
  const folder = path.join(outDir, 'grammars');
  fs.mkdirSync(folder, { recursive: true });
  fs.copyFileSync(`${PACKAGE}/LICENSE`, path.join(folder, 'LICENSE'));
  fs.copyFileSync(`${PACKAGE}/wasm/tree-sitter.js`, path.join(folder, 'tree-sitter.cjs'));
  for (const name of ['runtime', ...LANGUAGES]) {
    const wasm = fs.readFileSync(`${PACKAGE}/wasm/tree-sitter${name === 'runtime' ? '' : `-${name}`}.wasm`);
    fs.writeFileSync(path.join(folder, `${name}.wasm.gz`), zlib.gzipSync(wasm, { level: 4 }));
  }
}
