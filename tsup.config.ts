import fs from 'node:fs';
import { defineConfig } from 'tsup';
import { shareBuiltins } from './scripts/build/builtins';
import { packGrammars } from './scripts/build/grammars';

const outDir = process.env.ELVES_BUILD_DIR ?? 'scripts/dist';
const programs = fs
  .readdirSync('scripts/src/programs')
  .map((file) => [file.replace(/\.ts$/, ''), `scripts/src/programs/${file}`]);

// Each entry is one CommonJS file, which Node loads soonest. A module behind import() still runs only when asked for.
export default defineConfig({
  entry: { cli: 'scripts/src/cli/main.ts', ...Object.fromEntries(programs) },
  outDir,
  outExtension: () => ({ js: '.cjs' }),
  format: 'cjs',
  target: 'node20',
  platform: 'node',
  noExternal: [/.*/],
  shims: true,
  minify: true,
  silent: true,
  onSuccess: async () => packGrammars(outDir),
  // With `node:` removed, tsup settles those imports before the plugin sees them.
  removeNodeProtocol: false,
  esbuildPlugins: [shareBuiltins],
  plugins: [
    {
      // One wide character, which esbuild leaves in a regular expression, doubles the memory and time that loading takes.
      name: 'ascii-only',
      renderChunk: (code) => ({
        code: code.replace(/[\u0080-\uffff]/g, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`),
      }),
    },
  ],
  esbuildOptions: (options) => {
    options.mainFields = ['module', 'main'];
    // A script that is compiled from a code cache has no import() of its own.
    options.supported = { 'dynamic-import': false };
  },
});
