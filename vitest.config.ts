import { defineConfig } from 'vitest/config';

// `--mode slow` runs the long nights and the kills, which the ordinary suite leaves out.
export default defineConfig(({ mode }) => ({
  // The workflow parser's source maps name files that it does not ship, and each would be a warning.
  logLevel: 'error',
  test: {
    include: [mode === 'slow' ? 'test/**/*.slow.tests.ts' : 'test/**/*.tests.ts'],
    exclude: ['**/node_modules/**', 'test/real-hosts/**', ...(mode === 'slow' ? [] : ['**/*.slow.tests.ts'])],
    globalSetup: 'test/helpers/build.ts',
    // It imports JSON in a way that only a bundler accepts.
    server: { deps: { inline: ['@actions/workflow-parser'] } },
    maxWorkers: '100%',
    testTimeout: 600_000,
    hookTimeout: 180_000,
  },
}));
