import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    setupFiles: ['test/support/setup.ts'],
    testTimeout: 120_000,
    hookTimeout: 120_000,
    maxWorkers: 2,
    // `iconweld` in a test is the built package, loaded by Node as a user's program loads it.
    server: { deps: { external: [/\/dist\/[^/]+\.js$/] } },
  },
});
