import { defineConfig, type Options } from 'tsup';

const shared: Options = {
  outDir: process.env.ELVES_BUILD_DIR ?? 'scripts/dist',
  target: 'node20',
  platform: 'node',
  noExternal: [/.*/],
  minify: true,
  silent: true,
};

export default defineConfig([
  {
    ...shared,
    entry: { cli: 'scripts/src/cli/main.ts' },
    format: 'esm',
    splitting: true,
    outExtension: () => ({ js: '.mjs' }),
    // CommonJS dependencies call require(), which an ES module lacks.
    banner: { js: 'import{createRequire as __cr}from"node:module";const require=__cr(import.meta.url);' },
    // write-file-atomic names its temporary files after __filename.
    define: { __filename: 'import.meta.url' },
    esbuildOptions: (options) => {
      options.mainFields = ['module', 'main'];
    },
  },
  {
    ...shared,
    // Programs that start without the command line: each is one CommonJS file, which Node loads soonest.
    entry: ['scripts/src/programs/*.ts'],
    format: 'cjs',
    outExtension: () => ({ js: '.cjs' }),
  },
]);
