import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    exclude: ['**/node_modules/**', 'test/real-hosts/**'],
    globalSetup: 'test/helpers/build.ts',
    maxWorkers: '100%',
    testTimeout: 600_000,
    hookTimeout: 180_000,
  },
});
