import { defineConfig } from 'vitest/config';

export default defineConfig({
  // The workflow parser's source maps name files that it does not ship, and each would be a warning.
  logLevel: 'error',
  test: {
    include: ['test/**/*.test.ts'],
    exclude: ['**/node_modules/**', 'test/real-hosts/**'],
    globalSetup: 'test/helpers/build.ts',
    // It imports JSON in a way that only a bundler accepts.
    server: { deps: { inline: ['@actions/workflow-parser'] } },
    maxWorkers: '100%',
    testTimeout: 600_000,
    hookTimeout: 180_000,
  },
});
